#pragma once

#include <filesystem>

namespace understudy {

/// The folder of weights and example scenes: $UNDERSTUDY_ASSETS if set, else share/understudy beside an installed
/// program, else the checkout's assets.
[[nodiscard]] std::filesystem::path assets_folder();

}  // namespace understudy
