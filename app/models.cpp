#include "app/models.h"

#include "core/base/assets.h"
#include "core/base/error.h"
#include "core/io/files.h"

namespace understudy {

std::shared_ptr<const Models> models_for(const Arguments& arguments) {
  if (arguments.library.empty()) return load_models(assets_folder(), default_library_folder());
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(arguments.library, error);
  if (std::filesystem::exists(status) && !std::filesystem::is_directory(status))
    throw InputError(shown(arguments.library) + ": cannot be a library: it is not a folder");
  if (!std::filesystem::exists(status) && arguments.command != Command::Teach)
    throw InputError(shown(arguments.library) + ": there is no such library; teach makes one");
  return load_models(assets_folder(), arguments.library);
}

}  // namespace understudy
