#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "app/outputs.h"
#include "app/python/native/arrays.h"
#include "app/python/native/bindings.h"
#include "core/director/models.h"
#include "core/director/perform.h"
#include "core/export/report.h"
#include "core/import/import.h"
#include "core/io/text.h"
#include "core/refine/redo.h"
#include "core/take/edit.h"
#include "core/take/parts.h"

namespace understudy {
namespace {

namespace py = pybind11;

using TakeAndNotices = std::pair<Take, std::vector<std::string>>;

constexpr int kFramesPerLook = 60;

/// Stops a long job at Ctrl+C. Called without the GIL.
bool go_on_unless_interrupted(float /*share*/) {
  const py::gil_scoped_acquire gil;
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  return true;
}

TakeAndNotices performed(const SharedModels& shared, const Scene& scene, const Parameters& parameters,
                         const std::string& prompt, float seconds, bool physics) {
  std::vector<std::string> notices = shared.models->library->contents()->problems;
  PerformOptions options;
  options.prompt = prompt;
  options.seconds = seconds;
  options.physics = physics;
  options.on_notice = [&notices](const std::string& notice) { notices.push_back(notice); };
  // Seldom, since another thread may keep the GIL for milliseconds.
  options.on_frame = [](const Take& take) {
    if (take.frames() % kFramesPerLook == 0) go_on_unless_interrupted(0);
  };
  Take take = perform(shared.models, scene, parameters, options);
  if (take.name.empty()) take.name = prompt;
  const bool posed = std::ranges::any_of(scene.poses, [](const PoseKey& key) { return key.at + key.hold > 0; });
  if (posed || !scene.keys.empty() || !scene.path.empty())
    notices.emplace_back("perform ignores the scene's keys and path; the command refine follows them");
  return {std::move(take), as_python_texts(std::move(notices))};
}

TakeAndNotices redone(const Take& original, const SharedModels& shared, int actor, float start, float end,
                      const std::optional<std::string>& prompt, std::optional<float> seconds, std::optional<int> seed,
                      bool physics) {
  Take take = at_take_rate(original);
  swap_with_first(take, actor);
  const auto frame_at = [&take](float time) {
    return static_cast<int>(std::lround(std::min(time * kTakeFps, static_cast<float>(take.frames() - 1))));
  };
  if (take.frames() == 0 || start > take.motion.seconds())
    throw InputError(fmt::format("start: the take is only {:.2f} s long", take.motion.seconds()));
  RangeChange change;
  change.prompt = prompt;
  change.seconds = seconds;
  change.seed = seed;
  change.models = shared.models.get();
  std::vector<std::string> notices = shared.models->library->contents()->problems;
  const Cut cut = cut_for_range(take, frame_at(start), frame_at(end), change, notices);
  Redo::Result result = Redo{shared.models, physics, go_on_unless_interrupted}.run(take, cut);
  swap_with_first(result.take, actor);
  notices.insert(notices.end(), result.notices.begin(), result.notices.end());
  return {std::move(result.take), as_python_texts(std::move(notices))};
}

TakeAndNotices loaded(const std::string& path, const std::string& animation) {
  ImportOptions options;
  options.animation = animation;
  Imported imported = import_motion(path, options);
  if (imported.animations.size() > 1 && animation.empty()) {
    imported.notices.push_back(fmt::format("{} has {} animations, and one was read; `animation` chooses", shown(path),
                                           imported.animations.size()));
  }
  return {std::move(imported.take), as_python_texts(std::move(imported.notices))};
}

/// `options` are words of the command line.
std::vector<std::string> exported(const Take& take, std::vector<std::string> options,
                                  const std::vector<std::string>& notices) {
  options.insert(options.begin(), {"perform", "--prompt=unused", "--quiet"});
  const Arguments arguments = parse_arguments(options);
  if (take.frames() == 0) throw InputError("the take has no frames yet");
  return as_python_texts(Outputs(arguments).write(take, {}, notices));
}

/// A row for each frame, which is NaN while the prop does not exist.
py::dict prop_arrays(const Take& take) {
  std::map<std::string, std::vector<const PropTrack*>> by_name;
  for (const PropTrack& track : take.tracks) by_name[valid_utf8(track.prop.name)].push_back(&track);
  py::dict props;
  for (const auto& [name, tracks] : by_name) {
    Floats rows({take.frames(), kTransformWidth});
    std::fill_n(rows.mutable_data(), rows.size(), NAN);
    for (const PropTrack* track : tracks) {
      for (int frame = track->first; frame <= std::min(track->last, take.frames() - 1); ++frame)
        write_transform(transform_at(*track, frame), rows.mutable_data(frame));
    }
    props[py::str(name)] = rows;
  }
  return props;
}

}  // namespace

void bind_take(py::module_& module) {
  py::class_<Take>(module, "Take")
      .def("frames", &Take::frames)
      .def("fps", [](const Take& take) { return take.motion.fps; })
      .def("positions", [](const Take& take) { return joint_position_array(take.motion.poses); })
      .def("rotations", [](const Take& take) { return joint_rotation_array(take.motion.poses); })
      .def("props", prop_arrays)
      .def_readonly("scene", &Take::scene)
      .def("solo", solo, WithoutGil())
      .def(
          "report",
          [](const Take& take, const std::vector<std::string>& notices) {
            return valid_utf8(encode_report(take, take.motion.fps, {.notices = notices}));
          },
          WithoutGil())
      .def("redo", redone, WithoutGil())
      .def("export", exported, WithoutGil());
  module.def("perform", performed, WithoutGil());
  module.def("load", loaded, WithoutGil());
}

}  // namespace understudy
