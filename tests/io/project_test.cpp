#include "core/take/project.h"

#include "core/scene/flat_step.h"
#include "core/take/project_layout.h"
#include "tests/fuzz/readers.h"
#include "tests/io/scratch.h"
#include "tests/made_take.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

const std::filesystem::path kTestFolder = UNDERSTUDY_TEST_FOLDER;

TEST(TakeFile, KeepsEverythingBitForBit) {
  Project project{{Take(), made::furnished_take(3)}, 1, "/models/ヒーロー.fbx", {}};
  project.bones[kHead] = "頭";
  Take& take = project.takes[1];
  Random random(1);
  for (Pose& pose : take.motion.poses) pose = made::random_pose(random);
  take.facts[7] = {made::random_vector(random), made::random_vector(random), 0x200001, 0.03F, true};
  take.parameters.set("planner.seed", 2147483647);
  take.parameters.set("tracker.assist", 0.1);
  take.scene.keys = {{0.1F, kLeftWrist, made::random_vector(random), 0.5F}};
  take.scene.poses = {{1, made::random_pose(random), kKeyedTrunk, 0.25F}};
  take.scene.cameras = {{"wide", made::random_vector(random), made::random_vector(random), 24, true}};
  take.scene.props[0].up = 'z';
  take.scene.start = {{-3, 1}, 0.7F};
  take.scene.script[0].look_at = "sofa";
  take.facts[8].fingers = {{1, 2, 3, 4, 5, 6, 7, 8, 9, 200}};
  take.segments[0].upset = "a wall is in the way";
  take.scene.path = {{random.normal(), random.normal()}};
  take.segments[1].outcome = Segment::Outcome::Failed;
  take.segments[1].reason = "line one\nline two";

  const Scratch scratch;
  save_project(project, scratch / "a.take");
  const Project loaded = load_project(scratch / "a.take");
  ASSERT_EQ(loaded.takes.size(), 2U);
  EXPECT_TRUE(loaded.current == 1 && loaded.character == project.character && loaded.bones == project.bones);
  const Take& back = loaded.takes[1];
  EXPECT_EQ(back.name, made::kAwkwardName);
  EXPECT_TRUE(back.scene == take.scene && back.parameters == take.parameters);
  EXPECT_TRUE(std::ranges::equal(back.motion.poses, take.motion.poses, made::identical));
  EXPECT_TRUE(back.facts[7].fallen && back.facts[7].assist_torque == take.facts[7].assist_torque);
  EXPECT_TRUE(back.facts[8].fingers == take.facts[8].fingers && !back.facts[9].fingers);
  EXPECT_EQ(back.segments[0].upset, "a wall is in the way");
  EXPECT_EQ(back.segments[1].reason, "line one\nline two");
  EXPECT_EQ(props_at(back, 80).at(0).transform.position, made::box_position(80));
  EXPECT_TRUE(encode_project(loaded) == encode_project(project));
}

TEST(TakeFile, CarriesItsModelsWithIt) {
  Project project{{Take()}, 0, "", {}};
  Prop& prop = project.takes[0].scene.props.emplace_back(default_prop(PropType::Mesh));
  prop.file = "gone.obj";
  prop.mesh = std::make_shared<const TriangleMesh>(TriangleMesh{{{0, 0, 0}, {0.5F, 0, 0}, {0, 1, 0}}, {{2, 0, 1}}});
  const auto mesh = decode_project(encode_project(project), "a.take").takes[0].scene.props.at(0).mesh;
  ASSERT_TRUE(mesh);
  EXPECT_TRUE(mesh->vertices == prop.mesh->vertices && mesh->triangles == prop.mesh->triangles);
}

// Users have files like this one, so it is never written again.
TEST(TakeFile, VersionOneStillOpens) {
  const Take take = load_project(kTestFolder / "io/version-1.take").takes.at(0);
  ASSERT_EQ(take.frames(), 7);
  EXPECT_EQ(take.parameters.integer("planner.seed"), 7);
  EXPECT_EQ(take.scene.props.at(0).type, PropType::Sofa);
  EXPECT_EQ(take.scene.pushes.at(0).impulse, Vec3(5, 0, 0));
  EXPECT_EQ(prompt_of(take.segments.at(0).step), "wave");
  EXPECT_EQ(props_at(take, 6).at(1).prop.name, "箱");
  EXPECT_LT((props_at(take, 6).at(1).transform.position - Vec3(1, 0, 2)).norm(), 0.005);
  EXPECT_NEAR(forward_kinematics(take.motion.poses[0]).positions[kLeftAnkle].y(), kSoleDepth, 0.005);
}

TEST(TakeFile, DamageIsAlwaysNoticed) {
  const std::string bytes = encode_project({{made::furnished_take(0.2F)}, 0, "", {}});
  const auto refused = [](const std::string& damaged, std::string_view cause) {
    return is_refused([&] { (void)decode_project(damaged, "a.take"); }, {"a.take, byte ", cause});
  };
  for (std::size_t at = project_layout::kHeaderSize; at < bytes.size(); at += 37) {
    std::string flipped = bytes;
    flipped[at] ^= 4;
    ASSERT_TRUE(refused(flipped, "checksum"));
    ASSERT_TRUE(refused(bytes.substr(0, at), "cut short"));
  }
  std::string newer = bytes;
  newer[project_layout::kMagicSize] = 3;
  EXPECT_TRUE(refused(newer, "version 3 needs a newer"));
  EXPECT_TRUE(refused("{}", "not an Understudy take"));
}

TEST(FuzzInputs, EachIsReadOrRefusedInOneLine) {
  for (const char* reader : {"scene", "bvh", "take", "sentence"}) {
    int accepted = 0;
    for (const auto& entry : std::filesystem::directory_iterator(kTestFolder / "fuzz/inputs" / reader)) {
      SCOPED_TRACE(entry.path().string());
      EXPECT_NO_THROW(accepted += try_reader(reader, bytes_of(entry.path())) ? 1 : 0);
    }
    EXPECT_GT(accepted, 0) << "the fuzzer needs a sound " << reader << " file to start from";
  }
}

}  // namespace
}  // namespace understudy
