#include "core/base/assets.h"

#include <cstdlib>

#include "core/base/system.h"

namespace understudy {
namespace {

std::filesystem::path& plugin_assets() {
  static std::filesystem::path folder;
  return folder;
}

}  // namespace

void set_plugin_assets(const std::filesystem::path& folder) { plugin_assets() = folder; }

std::filesystem::path assets_folder(const char* installed) {
  if (const char* chosen = std::getenv("UNDERSTUDY_ASSETS"); chosen != nullptr && *chosen != '\0') return chosen;
  if (!plugin_assets().empty()) return plugin_assets();
  std::error_code error;
  std::filesystem::path beside = program_path().parent_path().parent_path() / "share" / "understudy";
  if (std::filesystem::is_directory(beside, error)) return beside;
  return installed != nullptr ? installed : UNDERSTUDY_CHECKOUT_ASSETS;
}

}  // namespace understudy
