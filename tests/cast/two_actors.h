#pragma once

#include <gtest/gtest.h>

#include "core/base/assets.h"
#include "core/director/perform.h"
#include "core/scenefile/scene_file.h"
#include "core/take/parts.h"

namespace understudy {

inline const std::shared_ptr<const Models>& cast_models() {
  static const auto models = load_models(assets_folder());
  return models;
}

/// Anna at the origin and Ben 2.5 m ahead of her, face to face. The arguments are the insides of JSON lists.
inline Scene two_actors(const std::string& annas, const std::string& bens, const std::string& props = {},
                        const std::string& annas_start = {}) {
  return parse_scene(R"({"props": [)" + props + R"(], "actors": [{"name": "Anna", "start": {"position": [0, 0])" +
                         annas_start + R"(}, "script": [)" + annas +
                         R"(]}, {"name": "Ben", "start": {"position": [0, 2.5], "heading": 180}, "script": [)" + bens +
                         "]}]}",
                     "two.json");
}

inline Take performed_unaided(const Scene& scene, int seed = 0) {
  Parameters parameters;
  parameters.set("planner.seed", seed);
  parameters.set("tracker.assist", 0);
  return perform(cast_models(), scene, parameters, {});
}

inline Vec3 joint_of_actor(const Take& take, int actor, Joint joint, int frame) {
  return forward_kinematics(motion_of(take, actor).poses.at(frame)).positions[joint];
}

/// Seconds for which something holds of a frame.
inline float seconds_when(const Take& take, const std::function<bool(int)>& holds) {
  int count = 0;
  for (int frame = 0; frame < take.frames(); ++frame) count += holds(frame) ? 1 : 0;
  return static_cast<float>(count) / kTakeFps;
}

/// A scene must be done, with every step of both, on one seed of two.
inline void expect_played(const Scene& scene, const std::function<bool(const Take&)>& good) {
  std::string reasons;
  for (const int seed : {0, 1}) {
    const Take take = performed_unaided(scene, seed);
    bool done = count_falls(take) == 0;
    for (const int actor : {0, 1}) {
      for (const Segment& segment : segments_of(take, actor)) {
        done = done && segment.outcome == Segment::Outcome::Done;
        reasons += segment.reason;
      }
    }
    if (done && good(take)) return;
  }
  ADD_FAILURE() << "it was not played as asked. " << reasons;
}

}  // namespace understudy
