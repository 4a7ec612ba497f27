#pragma once

#include "train/bindings/gym/library.h"
#include "train/bindings/gym/practice.h"

namespace understudy {

/// Follows exercises from a library, with shoves, and with the reference drifting toward the body as replanning would
/// make it.
class LibraryPractice final : public Practice {
 public:
  /// Draws from `fallback` while `library` has little in it.
  LibraryPractice(ExerciseLibrary& library, ExerciseLibrary& fallback, std::uint64_t seed)
      : library_(library), fallback_(fallback), random_(seed) {}

  [[nodiscard]] Observation observe() override;
  Outcome step(const Action& action) override;
  [[nodiscard]] float forgiveness() const override { return forgiveness_; }
  void report() override;

 private:
  struct Attempt {
    ExerciseLibrary* library = nullptr;
    int stretch = 0;
    std::shared_ptr<const Exercise> exercise;
    bool failed = false;
    bool retry = false;  ///< It starts shortly before where the last one failed.
  };

  /// Draws the next attempt and the frame at which it starts.
  void choose();
  void begin();
  void shove();
  void furnish(const Exercise& exercise);

  ExerciseLibrary& library_;
  ExerciseLibrary& fallback_;
  Random random_;
  std::optional<World> world_;
  Tracker tracker_;
  Terrain terrain_;
  Reference reference_;
  Attempt attempt_;
  std::vector<Attempt> unreported_;
  std::size_t frame_ = 0;
  int frames_left_ = 0;
  float forgiveness_ = 0;
  Efforts efforts_;
  bool staggered_ = false;  ///< The episode has had a hard shove.
  int shove_frames_ = 0;
};

}  // namespace understudy
