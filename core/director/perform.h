#pragma once

#include <functional>

#include "core/director/stage.h"

namespace understudy {

struct PerformOptions {
  std::string prompt;  ///< A sentence to perform after the scene's script.
  float seconds = 6;   ///< How long a prompt with no goal is acted.
  bool physics = true;
  std::function<void(const std::string&)> on_notice;
  std::function<void(const Take&)> on_frame{};  ///< Is shown the take after each frame.
};

/// Runs a scene's script to its end, or to its first failed step.
[[nodiscard]] Take perform(const std::shared_ptr<const Models>& models, const Scene& scene,
                           const Parameters& parameters, const PerformOptions& options);

}  // namespace understudy
