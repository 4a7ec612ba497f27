#include "app/models.h"

#include "core/base/assets.h"
#include "core/base/error.h"
#include "core/io/files.h"

namespace understudy {

std::shared_ptr<const Models> models_for(const Arguments& arguments) {
  if (arguments.library.empty()) return load_models(assets_folder(), default_library_folder());
  std::error_code error;
  std::filesystem::create_directories(arguments.library, error);
  if (error) throw InputError(shown(arguments.library) + ": cannot be a library: " + error.message());
  return load_models(assets_folder(), arguments.library);
}

}  // namespace understudy
