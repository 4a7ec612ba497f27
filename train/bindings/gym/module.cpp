#include <pybind11/eigen.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "core/actor/actor.h"
#include "core/physics/anatomy.h"
#include "core/tracker/mend.h"
#include "train/bindings/gym/gym.h"
#include "train/bindings/gym/recovery.h"

namespace py = pybind11;

namespace understudy {
namespace {

using Floats = py::array_t<float, py::array::c_style | py::array::forcecast>;

Motion motion_of(const Floats& root, const Floats& rotations, float fps) {
  if (root.ndim() != 2 || root.shape(1) != 3 || rotations.size() != root.shape(0) * kJointCount * 4) {
    throw std::invalid_argument("a motion is root [frames, 3] and rotations [frames, 22, 4]");
  }
  Motion motion{fps, std::vector<Pose>(root.shape(0))};
  const float* place = root.data();
  const float* turn = rotations.data();
  for (Pose& pose : motion.poses) {
    pose.root = Vec3(place);
    place += 3;
    for (Quat& rotation : pose.rotations) {
      rotation = Quat(turn).normalized();
      turn += 4;
    }
  }
  return motion;
}

/// For each frame: the joints, the centre of mass, and the height of each joint's link above the floor.
py::tuple measure(const Floats& root, const Floats& rotations) {
  const Anatomy anatomy = adult_anatomy();
  const std::vector<BodyState> states = states_of(anatomy, motion_of(root, rotations, kTrackerFps));
  const auto frames = static_cast<py::ssize_t>(states.size());
  Floats joints({frames, py::ssize_t{kJointCount}, py::ssize_t{3}});
  Floats centres({frames, py::ssize_t{3}});
  Floats clearances({frames, py::ssize_t{kJointCount}});
  for (py::ssize_t frame = 0; frame < frames; ++frame) {
    const BodyState& state = states[frame];
    std::copy_n(state.centre.data(), 3, centres.mutable_data(frame));
    for (int joint = 0; joint < kJointCount; ++joint) {
      std::copy_n(state.world.positions[joint].data(), 3, joints.mutable_data(frame, joint));
      clearances.mutable_at(frame, joint) = anatomy.lowest_point(joint, state.world);
    }
  }
  return py::make_tuple(joints, centres, clearances);
}

/// Each block is its underside's middle, its heading in radians and its size.
using Block = std::tuple<Vec3, float, Vec3>;

void add_exercise(Gym& gym, const Floats& root, const Floats& rotations, float fps, float weight,
                  const std::vector<Block>& blocks) {
  std::vector<PlacedProp> props;
  for (const auto& [position, heading, size] : blocks) {
    Prop prop = default_prop(PropType::Block);
    prop.name += std::to_string(props.size());
    prop.position = position;
    prop.heading = heading;
    prop.size = size;
    props.push_back({prop, placement(prop)});
  }
  Motion motion = resampled(motion_of(root, rotations, fps), kTrackerFps);
  if (props.empty()) motion = mended(gym.clips.anatomy, std::move(motion));
  gym.clips.add({states_of(gym.clips.anatomy, motion), std::move(props)}, weight);
}

std::vector<float> failures_of(const ExerciseLibrary& library) {
  std::vector<float> failures;
  failures.reserve(library.stretches.size());
  for (const ExerciseLibrary::Stretch& stretch : library.stretches) failures.push_back(stretch.failure);
  return failures;
}

void restore_failures(Gym& gym, const std::vector<float>& failures) {
  if (failures.size() != gym.clips.stretches.size()) return;  // The corpus has changed.
  for (std::size_t i = 0; i < failures.size(); ++i) gym.clips.stretches[i].failure = failures[i];
}

/// Root and rotations, with the last pose held if the motion has fewer frames.
std::pair<Floats, Floats> arrays_of(const Motion& motion, py::ssize_t frames) {
  Floats roots({frames, py::ssize_t{3}});
  Floats turns({frames, py::ssize_t{kJointCount}, py::ssize_t{4}});
  for (py::ssize_t frame = 0; frame < frames; ++frame) {
    const Pose& pose = motion.poses[std::min<py::ssize_t>(frame, motion.frames() - 1)];
    std::copy_n(pose.root.data(), 3, roots.mutable_data(frame));
    for (int joint = 0; joint < kJointCount; ++joint)
      std::copy_n(pose.rotations[joint].coeffs().data(), 4, turns.mutable_data(frame, joint));
  }
  return {roots, turns};
}

/// What the body does as it tracks a motion: root, rotations and mean joint error for each frame. It takes a blow of
/// `impulse` at the start, and goes limp while it is more than `limp_error` metres off.
py::tuple simulate(const Policy& policy, const Floats& root, const Floats& rotations, float fps, float assist,
                   const Vec3& impulse, float limp_error) {
  const Motion wanted = resampled(motion_of(root, rotations, fps), kTrackerFps);
  const std::vector<BodyState> states = states_of(policy.anatomy, wanted);
  Actor actor(policy, states.front());
  actor.set_settings({1, 1, 1, assist});
  actor.follow(wanted, 0);
  Motion performed{kTrackerFps, {actor.pose()}};
  std::vector<float> errors = {0};
  while (performed.frames() < wanted.frames()) {
    const std::vector<JointForce> shoves = shove_at(std::array{Push{0, impulse}}, performed.frames() - 1);
    errors.push_back(actor.step({shoves, 0, errors.back() > limp_error}).tracking_error);
    performed.poses.push_back(actor.pose());
  }
  const py::ssize_t frames = root.shape(0);
  Floats misses(frames);
  for (py::ssize_t frame = 0; frame < frames; ++frame)
    misses.mutable_at(frame) = errors[frame * static_cast<py::ssize_t>(errors.size()) / frames];
  const auto [roots, turns] = arrays_of(resampled(performed, fps), frames);
  return py::make_tuple(roots, turns, misses);
}

/// The root and rotations of `recovery_from`, for a push on the chest after `at` seconds.
std::optional<std::pair<Floats, Floats>> recovered(const Policy& policy, const Floats& root, const Floats& rotations,
                                                   float fps, float at, const Vec3& impulse, std::uint64_t seed) {
  Random random(seed);
  const std::optional<Motion> performed =
      recovery_from(policy, resampled(motion_of(root, rotations, fps), kTrackerFps), {at, impulse}, random);
  if (!performed) return std::nullopt;
  return arrays_of(resampled(*performed, fps), root.shape(0));
}

}  // namespace
}  // namespace understudy

PYBIND11_MODULE(understudy_gym, module) {
  using namespace understudy;
  module.attr("OBSERVATIONS") = py::make_tuple(kEvenObservations, kOddObservations);
  module.attr("ACTIONS") = py::make_tuple(kEvenActions, kOddActions);
  module.attr("ARM_ACTIONS") = kArmActions;
  module.attr("OBSERVATION_CLIP") = kObservationClip;
  module.def("measure", measure);
  module.def("simulate", simulate);
  module.def("recover", recovered);

  py::class_<Policy::Layer>(module, "Layer").def(py::init<Eigen::MatrixXf, Eigen::VectorXf, Eigen::MatrixXf>());
  py::class_<Policy>(module, "Policy")
      .def(py::init<Observation, Observation, std::vector<Policy::Layer>>())
      .def_static("load", [](const std::string& path) { return load_policy(path); })
      .def("act", act);
  py::class_<Rollout>(module, "Rollout")
      .def_readwrite("observations", &Rollout::observations)
      .def_readwrite("forgiveness", &Rollout::forgiveness)
      .def_readwrite("means", &Rollout::means)
      .def_readwrite("actions", &Rollout::actions)
      .def_readwrite("rewards", &Rollout::rewards)
      .def_readwrite("endings", &Rollout::endings);
  py::class_<Score>(module, "Score")
      .def_readonly("success", &Score::success)
      .def_readonly("pose_error", &Score::pose_error)
      .def_readonly("assist", &Score::assist)
      .def_readonly("followed", &Score::followed);
  py::class_<Gym>(module, "Gym")
      .def(py::init<std::uint64_t>())
      .def("add", add_exercise)
      .def("add_clip_worlds", &Gym::add_clip_worlds)
      .def("add_live_worlds", &Gym::add_live_worlds)
      .def_property(
          "failures", [](const Gym& gym) { return failures_of(gym.clips); }, restore_failures)
      .def_property_readonly("plan_failures", [](const Gym& gym) { return failures_of(gym.plans); })
      .def("roll_out", &Gym::roll_out, py::call_guard<py::gil_scoped_release>())
      .def("evaluate", &Gym::evaluate);
}
