#include "core/capture.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace evenroom {
namespace {

// A host may round its times, and loses no less than a buffer.
constexpr int64_t kJitterFrames = 8;

// False if a sample was not finite, and was taken as zero.
bool copySignal(const float* source, size_t from, size_t frames, float* target) noexcept {
  bool finite = true;
  for (size_t n = 0; n < frames; ++n) {
    const float sample = source ? source[from + n] : 0;
    finite = finite && std::isfinite(sample);
    target[n] = std::isfinite(sample) ? sample : 0;
  }
  return finite;
}

float* endOf(CapturedChunk& chunk, int signal) noexcept {
  return &chunk.samples[signal * chunk.mostFrames + chunk.frames];
}

}  // namespace

void Capture::watch(const HostClock& clock, size_t frames) noexcept {
  if (clock.playing != last_.playing ||
      (clock.playing &&
       std::llabs(clock.position - last_.position - lastFrames_) > kJitterFrames)) {
    mark(live::kTransport);
  } else if (clock.runningFrame && last_.runningFrame &&
             *clock.runningFrame > *last_.runningFrame + countedFrames_ + kJitterFrames) {
    mark(live::kDropout);
  }
  // A host that splits its callback may give every piece the same count.
  if (clock.runningFrame != last_.runningFrame) countedFrames_ = 0;
  // The first callback has nothing to differ from.
  if (lastFrames_ == 0) pendingMarks_ &= ~live::kTransport;
  last_ = clock;
  lastFrames_ = static_cast<int64_t>(frames);
  countedFrames_ += lastFrames_;
}

void Capture::publish() noexcept {
  if (open_ == &ring_[kSlots]) {
    mark(open_->marks | live::kOverrun);
  } else if (open_) {
    ++written_;
  }
  open_ = nullptr;
}

size_t Capture::begin(const ChunkKind& kind, int64_t takeFrame, const Audio& audio, size_t from,
                      size_t frames) noexcept {
  if (kind.sampleRate != kind_.sampleRate || kind.microphones != kind_.microphones) {
    mark(live::kRestart);
  }
  if (pendingMarks_ || kind.loudspeakers != kind_.loudspeakers || kind.take != kind_.take)
    publish();
  kind_ = kind;
  if (!open_) {
    open_ = &ring_[written_ - read_ < kSlots ? written_ % kSlots : kSlots];
    open_->kind = kind;
    open_->frame = frame_;
    open_->takeFrame = takeFrame;
    open_->marks = pendingMarks_;
    open_->frames = 0;
    const size_t signals = std::max(1, kind.loudspeakers + kind.microphones);
    open_->mostFrames = std::min<size_t>(live::kChunkFrames, CapturedChunk::kSamples / signals);
    pendingMarks_ = 0;
  }
  frames = std::min(frames, open_->mostFrames - open_->frames);
  for (int i = 0; i < kind.microphones; ++i) {
    const float* source = i < audio.microphoneCount ? audio.microphones[i] : nullptr;
    if (!copySignal(source, from, frames, endOf(*open_, kind.loudspeakers + i))) {
      open_->marks |= live::kDropout;
    }
  }
  return frames;
}

void Capture::end(const Audio& audio, size_t from, size_t frames, int marks) noexcept {
  for (int i = 0; i < kind_.loudspeakers; ++i) {
    copySignal(i < audio.outputCount ? audio.outputs[i] : nullptr, from, frames, endOf(*open_, i));
  }
  open_->marks |= marks;
  open_->frames += frames;
  frame_ += static_cast<int64_t>(frames);
  if (open_->frames == open_->mostFrames) publish();
}

}  // namespace evenroom
