#include "app/models.h"

#include "core/base/assets.h"

namespace understudy {

std::shared_ptr<const Models> models_for(const Arguments& /*arguments*/) { return load_models(assets_folder()); }

}  // namespace understudy
