#include "core/base/assets.h"

#include <cstdlib>

namespace understudy {

std::filesystem::path assets_folder() {
  if (const char* chosen = std::getenv("UNDERSTUDY_ASSETS"); chosen != nullptr && *chosen != '\0') return chosen;
  std::error_code error;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
  std::filesystem::path installed = program.parent_path().parent_path() / "share" / "understudy";
  if (std::filesystem::is_directory(installed, error)) return installed;
  return UNDERSTUDY_CHECKOUT_ASSETS;
}

}  // namespace understudy
