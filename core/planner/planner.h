#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/motion/motion.h"
#include "core/nn/precision.h"
#include "core/planner/example.h"
#include "core/scene/prop.h"

namespace understudy {

inline constexpr float kPlanSeconds = 2;

/// Where the body should be at some moment of a plan. World space, metres.
struct Target {
  Joint joint = kPelvis;         ///< The pelvis, the head, a wrist or an ankle.
  float seconds = kPlanSeconds;  ///< After the prefix's last pose; at most kPlanSeconds.
  std::optional<Vec3> position;
  bool any_height = false;       ///< Only the position's x and z count.
  std::optional<float> heading;  ///< Of the body, radians about +Y; free if unset.
};

/// A prompt as the planner reads it.
struct EncodedPrompt {
  std::vector<float> embedding;    ///< Empty for no prompt.
  std::string notice;              ///< Says what was not understood; empty if all was.
  std::optional<float> seconds{};  ///< How long the action takes, if it is one that ends by itself, as a kick does.
};

struct PlanRequest {
  Motion prefix;  ///< The latest poses, at any rate, ending now. Half a second is enough; one pose means at rest.
  EncodedPrompt prompt;
  std::vector<Target> targets;
  int steps = 4;  ///< For a plan that is wholly the denoiser's. One that keeps near an example takes fewer.
  float guidance = 2;
  std::uint64_t seed = 0;
  std::vector<PlacedProp> props{};  ///< Reward guidance keeps the plan out of the fixed ones, which takes longer.
  /// Seconds since the prompt was given, which tell how far a one-off action should have got. Unset, it repeats.
  std::optional<float> age{};
  /// Seconds from the performance's start. Where plans of one seed overlap in time they share their noise, and the
  /// pulse to which waves and claps keep time.
  double clock = 0;
  Precision precision = Precision::Fast;
  Example example{};
};

class Denoiser;
class Vocabulary;
struct KnownDuet;

/// The diffusion planner with its text encoder.
class Planner {
 public:
  /// Throws InputError if a weights file in `folder` is missing or damaged.
  explicit Planner(const std::filesystem::path& folder);
  Planner(const Planner&) = delete;
  Planner& operator=(const Planner&) = delete;
  ~Planner();

  [[nodiscard]] EncodedPrompt encode(std::string_view text, Precision precision = Precision::Full) const;

  /// The next two seconds, starting with the prefix's last pose, with planted feet held still.
  /// The same request gives the same plan. Safe to call from several threads.
  [[nodiscard]] Motion plan(const PlanRequest& request) const;

  /// The whole actions that it has learned.
  [[nodiscard]] const Vocabulary& vocabulary() const;
  /// One of them from beginning to end, at kPlanFps, starting at the origin. The seed varies it slightly.
  [[nodiscard]] Motion rehearse(int action, std::uint64_t seed) const;

  /// The actions for two that it has learned; none if duets.weights is missing.
  [[nodiscard]] const std::vector<KnownDuet>& duets() const;
  /// Part 0 or 1 of one of them, as `rehearse` gives an action.
  [[nodiscard]] Motion rehearse_part(int duet, int part, std::uint64_t seed) const;

  /// For samplers other than `plan`.
  [[nodiscard]] const Denoiser& denoiser() const;

 private:
  [[nodiscard]] Motion rehearse_sketch(const Matrix& sketch, const Row& title, std::uint64_t seed) const;

  struct Networks;
  std::unique_ptr<Networks> networks_;
};

}  // namespace understudy
