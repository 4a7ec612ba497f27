#pragma once

#include "core/base/progress.h"
#include "core/director/stage.h"
#include "core/take/cut.h"

namespace understudy {

inline constexpr int kSeedsToDraw = 1000000;  ///< Seeds that the program picks stay about this short.

/// Makes the take that a cut describes. The pieces that lead the take unchanged stay bit for bit. Later ones keep
/// their poses, moved as one to join on, and are performed again only where they no longer fit the set.
/// The cut is of the first actor. The rest of a cast keep their motion, but for those whom the change touches.
struct Redo {
  struct Result {
    Take take;
    std::vector<std::string> notices;
    int unchanged = 0;  ///< The last frame up to which it is the old take.
    int simulated = 0;  ///< How many frames had to be simulated, counting the tries at joins.
  };

  std::shared_ptr<const Models> models;
  bool physics = true;
  Progress progress{};

  /// `take` is at kTakeFps and has frames. Its own parameters are used.
  [[nodiscard]] Result run(const Take& take, const Cut& cut) const;
};

/// The steps that a sentence asks for at a frame of a take. Its acts last `seconds` between them. With `models`
/// it may name taught actions. What they leave out is added to `notices`. Throws InputError.
[[nodiscard]] std::vector<Step> steps_at(const Take& take, int frame, const std::string& sentence, float seconds,
                                         const Models* models = nullptr, std::vector<std::string>* notices = nullptr);

/// What is to be different about a range. Whatever is unset stays.
struct RangeChange {
  std::optional<std::string> prompt;
  std::optional<float> seconds;
  std::optional<int> seed;
  const Models* models = nullptr;  ///< With them, the prompt may name taught actions.
};

/// The cut that performs the frames after `first`, up to `last`, again. Throws InputError if they are no range of the
/// take. What cannot be done as asked is added to `notices`.
[[nodiscard]] Cut cut_for_range(const Take& take, int first, int last, const RangeChange& change,
                                std::vector<std::string>& notices);

}  // namespace understudy
