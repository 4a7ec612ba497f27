#include "core/export/export.h"
#include "core/scenefile/scene_file.h"
#include "core/take/posing.h"
#include "tests/io/scratch.h"
#include "tests/made_motion.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

std::string scene_with(const std::string& fields) {
  return R"({"script": [{"do": "act", "prompt": "walk", "seconds": 5}], )" + fields + "}";
}

TEST(ShotFields, APoseComesFromAFrameOfAFileAndSurvivesSaving) {
  const Scratch scratch;
  const Motion walk = made::walk(1);
  export_take(take_of(walk, "walk"), bare_default_cast(), scratch / "walk.bvh");
  const Scene scene =
      read_scene(scratch.with("a.json", scene_with(R"("keys": [{"at": 1, "pose": "walk.bvh", "frame": 20},
      {"at": 4, "pose": "walk.bvh", "position": [2, 3], "heading": 90, "parts": ["legs", "left arm"], "hold": 0.5}],
      "cameras": [{"name": "wide", "position": [5, 2, 5], "focal_length": 24, "follow": true}])")));
  EXPECT_LT(pose_distance(scene.poses.at(0).pose, walk.poses[20]), 0.003);
  EXPECT_LT((on_floor(scene.poses.at(1).pose.root) - Vec2(2, 3)).norm(), 1e-4);
  EXPECT_NEAR(degrees(heading_of(scene.poses[1].pose)), 90, 0.01);

  write_scene(scene, scratch / "b.json");
  const Scene back = read_scene(scratch / "b.json");
  EXPECT_LT(pose_distance(back.poses.at(1).pose, scene.poses[1].pose), 1e-4);
  EXPECT_TRUE(back.poses[1].parts == (kKeyedLegs | kKeyedLeftArm) && back.poses[1].hold == 0.5F);
  EXPECT_TRUE(back.cameras.size() == 1 && back.cameras == scene.cameras);
}

TEST(ShotFields, BadOnesAreRefusedByName) {
  const Scratch scratch;
  for (const auto& [fields, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {R"("keys": [{"at": 1, "pose": "gone.bvh"}])", "gone.bvh"},
           {R"("keys": [{"at": 9, "rotations": {}}])", "outside the take's time"},
           {R"("keys": [{"at": 1, "rotations": {"tail": [0, 0, 0]}}])", "tail"},
           {R"("keys": [{"at": 1, "rotations": {}, "parts": []}])", "no part"},
           {R"("cameras": [{"name": "a", "position": [0, 1, 0]}])", "where it stands"},
           {R"("cameras": [{"name": "a", "position": [1, 1, 1]}, {"name": "A", "position": [2, 1, 1]}])",
            "another camera"}}) {
    const std::filesystem::path path = scratch.with("a.json", scene_with(fields));
    EXPECT_TRUE(is_refused([&] { (void)read_scene(path); }, {cause})) << fields;
  }
}

}  // namespace
}  // namespace understudy
