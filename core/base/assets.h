#pragma once

#include <filesystem>

// The CMake package defines this for programs that link the installed library.
#ifndef UNDERSTUDY_INSTALLED_ASSETS
#define UNDERSTUDY_INSTALLED_ASSETS nullptr
#endif

namespace understudy {

/// The folder of weights and example scenes: $UNDERSTUDY_ASSETS if set, else a plug-in's own, else share/understudy
/// beside an installed program, else that of the installation that it was built against, else the checkout's assets.
[[nodiscard]] std::filesystem::path assets_folder(const char* installed = UNDERSTUDY_INSTALLED_ASSETS);

/// For the library as a plug-in of another program, such as Python, whose own place says nothing of the assets'.
/// Call it once, before anything else.
void set_plugin_assets(const std::filesystem::path& folder);

}  // namespace understudy
