#include "core/base/assets.h"

#include <cstdlib>

#include "core/base/system.h"

namespace understudy {

std::filesystem::path assets_folder(const char* installed) {
  if (const char* chosen = std::getenv("UNDERSTUDY_ASSETS"); chosen != nullptr && *chosen != '\0') return chosen;
  std::error_code error;
  std::filesystem::path beside = program_path().parent_path().parent_path() / "share" / "understudy";
  if (std::filesystem::is_directory(beside, error)) return beside;
  return installed != nullptr ? installed : UNDERSTUDY_CHECKOUT_ASSETS;
}

}  // namespace understudy
