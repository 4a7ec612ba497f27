#include <spdlog/spdlog.h>

#include "app/python/native/bindings.h"
#include "core/base/assets.h"
#include "core/base/error.h"
#include "core/director/models.h"
#include "core/io/text.h"
#include "core/scene/cast.h"
#include "core/scenefile/scene_file.h"

namespace understudy {
namespace {

namespace py = pybind11;

void bind_errors(py::module_& module) {
  static const py::handle type = py::exception<InputError>(module, "InputError", PyExc_ValueError).release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {  // NOLINT(performance-*): pybind11's type.
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const InputError& error) {
      PyErr_SetString(type.ptr(), valid_utf8(error.what()).c_str());
    }
  });
}

void bind_inputs(py::module_& module) {
  module.def("set_assets", [](const std::string& folder) { set_plugin_assets(folder); });
  module.def("assets", [] { return py::bytes(assets_folder().string()); });

  py::class_<SharedModels>(module, "Models");
  module.def(
      "load_models",
      [](const std::string& library) {
        return SharedModels{
            load_models(assets_folder(), library.empty() ? default_library_folder() : std::filesystem::path(library))};
      },
      WithoutGil());

  py::class_<Parameters>(module, "Parameters").def(py::init()).def("assign", &Parameters::assign);

  py::class_<Scene>(module, "Scene").def("actor_named", actor_named).def("actors", [](const Scene& scene) {
    std::vector<std::string> names(cast_size(scene));
    for (int actor = 0; actor < cast_size(scene); ++actor) names[actor] = actor_name(scene, actor);
    return as_python_texts(std::move(names));
  });
  module.def(
      "read_scene", [](const std::string& path, bool more_steps) { return read_scene(path, more_steps); },
      WithoutGil());
  module.def(
      "parse_scene", [](const std::string& json, bool more_steps) { return parse_scene(json, "scene", more_steps); },
      WithoutGil());
}

void bind_skeleton(py::module_& module) {
  py::list names;
  for (int joint = 0; joint < kJointCount; ++joint) names.append(joint_name(joint));
  module.attr("JOINTS") = py::tuple(names);
  module.attr("PARENTS") = py::tuple(py::cast(kParent));
  module.attr("FPS") = kTakeFps;
}

}  // namespace

std::vector<std::string> as_python_texts(std::vector<std::string> texts) {
  for (std::string& text : texts) text = valid_utf8(text);
  return texts;
}

}  // namespace understudy

PYBIND11_MODULE(_native, module) {
  using namespace understudy;
  spdlog::default_logger()->set_level(spdlog::level::off);  // What the commands would log becomes Python's warnings.
  module.attr("VERSION") = UNDERSTUDY_VERSION;
  bind_errors(module);
  bind_skeleton(module);
  bind_inputs(module);
  bind_take(module);
  bind_stage(module);
}
