#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "core/director/stage.h"

// The private module under the Python package. understudy/_native.pyi declares what it holds.

namespace understudy {

/// Python cannot hold a pointer to a constant.
struct SharedModels {
  std::shared_ptr<const Models> models;
};

using WithoutGil = pybind11::call_guard<pybind11::gil_scoped_release>;

/// Notices may quote a file's name, which need not be UTF-8.
[[nodiscard]] std::vector<std::string> as_python_texts(std::vector<std::string> texts);

void bind_take(pybind11::module_& module);
void bind_stage(pybind11::module_& module);

}  // namespace understudy
