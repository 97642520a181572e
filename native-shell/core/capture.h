// The loudspeakers' and microphones' signals, from the audio thread to one reader, through a ring
// of chunks without a lock. Make and destroy it off the audio thread.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "core/format.h"

namespace evenroom {

// What all frames of a chunk have in common.
struct ChunkKind {
  double sampleRate = 0;
  int loudspeakers = 0;
  int microphones = 0;
  int64_t take = 0;
};

// As `capture` in plugin/editor-messages.ts.
struct CapturedChunk {
  static constexpr size_t kSamples = 16384;

  ChunkKind kind;
  int64_t frame = 0;
  int64_t takeFrame = 0;
  int marks = 0;
  size_t frames = 0;
  // Signal i starts at i * mostFrames.
  size_t mostFrames = 0;
  float samples[kSamples]{};
};

class Capture {
 public:
  // Any thread.
  std::atomic<bool> withLoudspeakers{false};

  // The reader. The oldest chunk, or null. It stays until `pop`.
  const CapturedChunk* front() const noexcept {
    return hasRead(written_) ? nullptr : &ring_[read_ % kSlots];
  }
  void pop() noexcept { ++read_; }
  uint64_t written() const noexcept { return written_; }
  bool hasRead(uint64_t count) const noexcept { return read_ >= count; }

  // The rest is for the audio thread. Marks the next frame, with which a chunk then starts.
  void mark(int marks) noexcept { pendingMarks_ |= marks; }
  // Marks what the host's clock shows at the start of a callback of `frames`.
  void watch(const HostClock& clock, size_t frames) noexcept;
  // Takes the microphones before an output can overwrite them: as many of `frames` as it returns.
  size_t begin(const ChunkKind& kind, int64_t takeFrame, const Audio& audio, size_t from,
               size_t frames) noexcept;
  // Takes the outputs of those frames.
  void end(const Audio& audio, size_t from, size_t frames, int marks) noexcept;

 private:
  // 11 s of stereo at 48 kHz.
  static constexpr size_t kSlots = 256;

  void publish() noexcept;

  // The last one takes what there is no room for.
  std::vector<CapturedChunk> ring_ = std::vector<CapturedChunk>(kSlots + 1);
  std::atomic<uint64_t> written_{0};
  std::atomic<uint64_t> read_{0};

  CapturedChunk* open_ = nullptr;
  ChunkKind kind_;
  int64_t frame_ = 0;
  int pendingMarks_ = 0;
  HostClock last_;
  int64_t lastFrames_ = 0;
  // Since the host's running count last changed.
  int64_t countedFrames_ = 0;
};

}  // namespace evenroom
