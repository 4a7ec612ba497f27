// The planner's features and the skeleton's kinematics, for train/planner.

#include <pybind11/stl.h>

#include "core/language/vocabulary.h"
#include "core/motion/ik.h"
#include "core/nn/processor.h"
#include "core/planner/denoiser.h"
#include "core/planner/misses.h"
#include "core/planner/timing.h"
#include "train/bindings/planning/arrays.h"

namespace understudy {
namespace {

namespace py = pybind11;

FloatArray encode(const MotionArrays& arrays, bool lock) {
  Motion motion = to_motion(arrays);
  const std::vector<FootContacts> contacts = detect_contacts(motion);
  if (lock) lock_feet(motion, contacts, false);
  return to_array(encode_features(motion, contacts));
}

FloatArray joint_positions(const Motion& motion) {
  FloatArray out({motion.frames(), kJointCount + 4, 3});
  float* next = out.mutable_data();
  for (const Pose& pose : motion.poses) {
    const WorldPose world = forward_kinematics(pose);
    for (const Vec3& point : world.positions) next = std::copy_n(point.data(), 3, next);
    for (const Vec3& point : sole_points(world)) next = std::copy_n(point.data(), 3, next);
  }
  return out;
}

FloatArray local_positions(const FloatArray& features) {
  const Matrix rows = to_matrix(features, kFeatureCount);
  Motion motion;
  for (const auto& row : rows.rowwise()) motion.poses.push_back(decode_pose(row.data(), {}));
  return joint_positions(motion);
}

MotionArrays reach(const MotionArrays& arrays, int end, const FloatArray& goals) {
  Motion motion = to_motion(arrays);
  const bool is_limb = end == kLeftAnkle || end == kRightAnkle || end == kLeftWrist || end == kRightWrist;
  if (!is_limb || goals.size() != 3L * motion.frames()) throw py::value_error("a limb's end needs one goal a frame");
  for (int frame = 0; frame < motion.frames(); ++frame) {
    solve_limb(motion.poses[frame], static_cast<Joint>(end), Vec3(goals.data() + 3L * frame));
  }
  return to_arrays(motion);
}

MotionArrays mirror(const MotionArrays& arrays) {
  Motion motion = to_motion(arrays);
  for (Pose& pose : motion.poses) pose = mirrored(pose);
  return to_arrays(motion);
}

/// Each row is a joint, seconds, x, y, z and a heading, with NaN for what is free.
std::vector<Target> to_targets(const FloatArray& array) {
  const Matrix rows = to_matrix(array, 6);
  std::vector<Target> targets;
  for (const auto& row : rows.rowwise()) {
    Target& target = targets.emplace_back();
    target.joint = static_cast<Joint>(std::clamp(static_cast<int>(row[0]), 0, kJointCount - 1));
    target.seconds = row[1];
    target.any_height = std::isnan(row[3]);
    if (!std::isnan(row[2])) target.position = Vec3(row[2], target.any_height ? 0 : row[3], row[4]);
    if (!std::isnan(row[5])) target.heading = row[5];
  }
  return targets;
}

/// Empty arrays make no example.
Example to_example(const FloatArray& frames, const FloatArray& mask) {
  if (frames.size() / kFeatureCount != mask.size() / kPartCount ||
      (mask.size() != 0 && mask.size() != kWindowFrames * kPartCount)) {
    throw py::value_error("an example has the wrong shape");
  }
  return {to_matrix(frames, kFeatureCount), to_matrix(mask, kPartCount)};
}

FloatArray misses_of(const FloatArray& prefix, const FloatArray& frames, const FloatArray& mask,
                     const FloatArray& targets) {
  if (prefix.size() == 0 || mask.size() == 0) throw py::value_error("misses need a prefix and an example");
  return to_array(encode_misses(to_matrix(prefix, kFeatureCount), to_example(frames, mask), to_targets(targets), {}));
}

void bind_features(py::module_& module) {
  module.attr("PREFIX_FRAMES") = kPrefixFrames;
  module.attr("PLAN_FRAMES") = kPlanFrames;
  module.attr("FRAMES_PER_TOKEN") = kFramesPerToken;
  module.attr("FEATURES") = static_cast<int>(kFeatureCount);
  module.attr("FIRST_CONTACT") = static_cast<int>(kFirstContact);
  module.attr("TARGET_COLUMNS") = kTargetColumns;
  module.attr("MISS_COLUMNS") = kMissColumns;
  module.attr("TARGET_JOINTS") = std::vector<int>(kTargetJoints.begin(), kTargetJoints.end());
  module.attr("SPEED_SCALE") = kSpeedScale;
  module.attr("TURN_SCALE") = kTurnScale;
  module.attr("HEIGHT_SCALE") = kHeightScale;
  module.attr("CONTACT_SCALE") = kContactScale;
  module.attr("TIMING_WIDTH") = kTimingWidth;
  module.attr("PULSE_HERTZ") = kPulseHertz;
  module.def("encode_timing", &encode_timing);
  module.def("axis_column", &axis_column);
  module.def("encode", &encode, "Features of a motion, after locking its feet if asked.");
  module.def("decode",
             [](const FloatArray& rows) { return to_arrays(decode_features(to_matrix(rows, kFeatureCount), {})); });
  module.def("encode_targets", [](const FloatArray& rows) { return to_array(encode_targets(to_targets(rows), {})); });
  module.def("encode_misses", &misses_of);
  module.def("normalise_axes", [](const FloatArray& rows) {
    Matrix features = to_matrix(rows, kFeatureCount);
    normalise_axes(features);
    return to_array(features);
  });
  module.def("local_positions", &local_positions, "Joints, then sole points, in each frame's own stance.");
  module.def(
      "positions", [](const MotionArrays& arrays) { return joint_positions(to_motion(arrays)); },
      "Joints, then sole points, in the world.");
  module.def("reach", &reach, "Bends a limb so that its end follows the goals.");
  module.def("mirror", &mirror);
  module.def("standing_frame", [] { return FloatArray(kFeatureCount, standing_frame().data()); });
}

MotionArrays plan(const Planner& planner, const MotionArrays& prefix, const std::vector<float>& prompt,
                  const FloatArray& targets, std::uint64_t seed, int steps, float guidance, const FloatArray& example,
                  const FloatArray& mask) {
  PlanRequest request{to_motion(prefix), {prompt, ""}, to_targets(targets), steps, guidance, seed};
  request.example = to_example(example, mask);
  return to_arrays(planner.plan(request));
}

FloatArray denoise(const Denoiser& denoiser, const FloatArray& latent, float sigma, const FloatArray& prefix,
                   const FloatArray& targets, const std::vector<float>& prompt, float guidance, bool fast,
                   const FloatArray& example, const FloatArray& mask, const FloatArray& misses) {
  if (latent.size() != kLatentFrames * kFeatureCount || prefix.size() != kPrefixFrames * kFeatureCount ||
      targets.size() != kPlanTokens * kTargetColumns ||
      (misses.size() != 0 && misses.size() != kPlanTokens * kMissColumns)) {
    throw py::value_error("an array has the wrong shape");
  }
  auto given = denoiser.condition(to_matrix(prefix, kFeatureCount), to_matrix(targets, kTargetColumns), prompt,
                                  guidance, to_example(example, mask), to_matrix(misses, kMissColumns));
  given.precision = fast ? Precision::Fast : Precision::Full;
  return to_array(denoiser(given, to_matrix(latent, kFeatureCount), sigma));
}

void bind_planner(py::module_& module) {
  const PlanRequest defaults;
  module.attr("STEPS") = defaults.steps;
  module.def("instructions", [] { return chosen_instructions().name; });
  py::class_<Planner>(module, "Planner")
      .def(py::init<std::string>(), py::arg("folder"))
      .def(
          "encode",
          [](const Planner& planner, const std::string& text) {
            const EncodedPrompt prompt = planner.encode(text);
            return std::pair(prompt.embedding, prompt.notice);
          },
          "The prompt's numbers, and the notice.")
      .def("tokens",
           [](const Planner& planner, const std::string& text) {
             if (planner.vocabulary().model() == nullptr) throw py::value_error("the text model is missing");
             return planner.vocabulary().model()->tokenizer()(text).ids;
           })
      .def("rehearse", [](const Planner& planner, int action) { return to_arrays(planner.rehearse(action, 0)); })
      .def("plan", &plan, py::arg("prefix"), py::arg("prompt"), py::arg("targets"), py::arg("seed"),
           py::arg("steps") = defaults.steps, py::arg("guidance") = defaults.guidance,
           py::arg("example") = FloatArray(0), py::arg("mask") = FloatArray(0));
  py::class_<Denoiser>(module, "Denoiser")
      .def(py::init([](const std::string& path) { return Denoiser(Weights::load(path)); }), py::arg("path"))
      .def("__call__", &denoise);
}

}  // namespace
}  // namespace understudy

PYBIND11_MODULE(understudy_planning, module) {
  understudy::bind_features(module);
  understudy::bind_planner(module);
}
