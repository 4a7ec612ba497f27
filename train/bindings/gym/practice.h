#pragma once

#include <optional>

#include "train/bindings/gym/library.h"
#include "train/bindings/gym/reward.h"

namespace understudy {

/// One world that runs episode after episode.
class Practice {
 public:
  enum class Ending { None, Lost, OutOfTime };
  struct Outcome {
    float reward = 0;
    Ending ending = Ending::None;
  };

  Practice() = default;
  Practice(const Practice&) = delete;
  Practice& operator=(const Practice&) = delete;
  virtual ~Practice() = default;

  /// Begins an episode if none is running.
  [[nodiscard]] virtual Observation observe() = 0;
  virtual Outcome step(const Action& action) = 0;
  /// What the critic may know and the policy may not: how much of its drift the reference will forgive, 0 to 1.
  [[nodiscard]] virtual float forgiveness() const = 0;
};

/// Follows motions from the library, with shoves, and with the reference drifting toward the body as replanning would
/// make it.
class ClipPractice final : public Practice {
 public:
  struct Result {
    int stretch = 0;
    bool failed = false;
  };

  ClipPractice(const Library& library, std::uint64_t seed) : library_(library), random_(seed) {}

  [[nodiscard]] Observation observe() override;
  Outcome step(const Action& action) override;
  [[nodiscard]] float forgiveness() const override { return forgiveness_; }

  /// Unassisted episodes that have ended since the list was last emptied.
  std::vector<Result> results;

 private:
  void begin();
  void drift();

  const Library& library_;
  Random random_;
  std::optional<World> world_;
  Tracker tracker_;
  Reference reference_;
  int stretch_ = 0;
  int frames_left_ = 0;
  float forgiveness_ = 0;
  Efforts efforts_;
  int shove_frames_ = 0;
};

}  // namespace understudy
