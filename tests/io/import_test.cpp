#include "core/import/import.h"

#include <fmt/format.h>

#include "core/export/export.h"
#include "core/import/mesh_file.h"
#include "core/import/smpl.h"
#include "core/io/npz.h"
#include "tests/fuzz/readers.h"
#include "tests/io/glb_parts.h"
#include "tests/made_motion.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

float height_of(const Take& take, int frame, Joint joint) {
  return forward_kinematics(take.motion.poses.at(frame)).positions[joint].y();
}

TEST(Import, DropsAnAddedTPoseOfACrookedRig) {
  EXPECT_NEAR(height_of(import_motion(fault("added_t_pose.bvh")).take, 0, kLeftWrist), 0.9, 0.06);
}

TEST(Import, AKneeThroughTheFloorLiftsOnlyTheKneeling) {
  const Take take = import_motion(fault("kneel.bvh")).take;
  EXPECT_NEAR(height_of(take, 0, kLeftFoot), 0.02, 0.005);
  for (int frame = 0; frame < take.frames(); ++frame) ASSERT_GT(height_of(take, frame, kLeftKnee), 0.02) << frame;
}

TEST(Import, ReadsRowsPastTheHeadersCountAndSaysSo) {
  const Imported imported = import_motion(fault("extra_row.bvh"));
  EXPECT_EQ(imported.take.frames(), 6);
  EXPECT_NE(imported.notices.at(0).find("extra_row.bvh: its header declares 5 frames"), std::string::npos);
}

TEST(Import, GuessesAMeshPropsAxisAndUnitAndTakesCorrections) {
  const Scratch scratch;
  EXPECT_NEAR(read_mesh_prop(fault("chair_z_up.stl")).size.y(), 1, 1e-4);
  EXPECT_NEAR(read_mesh_prop(fault("chair_z_up.stl"), 'y').size.z(), 1, 1e-4);
  const std::filesystem::path ramp = scratch.with("ramp.obj", "v 0 0 -900\nv 500 0 900\nv 0 700 900\nf 1 2 3\n");
  EXPECT_TRUE(read_mesh_prop(ramp).size.isApprox(Vec3(0.5F, 0.7F, 1.8F)));
  EXPECT_NEAR(read_mesh_prop(ramp, 'z').size.y(), 1.8, 1e-4);
}

TEST(Import, HonoursStepAndCubicKeys) {
  const Scratch scratch;
  const auto hips_at = [&](const char* interpolation, const std::vector<float>& values, int frame) {
    GlbParts glb(fault("textured.glb"));
    const int input = glb.add_floats({0, 2}, "SCALAR", 1);
    const int output = glb.add_floats(values, "VEC3", 3);
    glb.set("animations", fmt::format(R"([{{"samplers": [{{"input": {}, "output": {}, "interpolation": "{}"}}],
        "channels": [{{"sampler": 0, "target": {{"node": {}, "path": "translation"}}}}]}}])",
                                      input, output, interpolation, glb.node("Hips")));
    const Clip clip = read_clip(scratch.with("a.glb", glb.bytes()));
    return clip.frame(frame)[match_bones(clip.bones)[kPelvis]].position.x();
  };
  EXPECT_NEAR(hips_at("LINEAR", {0, 1, 0, 8, 1, 0}, 15), 2, 1e-4);
  EXPECT_EQ(hips_at("STEP", {0, 1, 0, 8, 1, 0}, 59), 0);
  EXPECT_EQ(hips_at("STEP", {0, 1, 0, 8, 1, 0}, 60), 8);
  // x = t^3 + t, whose slope is 1 at the first key and 13 at the second.
  EXPECT_NEAR(hips_at("CUBICSPLINE", {0, 0, 0, 0, 1, 0, 1, 0, 0, 13, 0, 0, 10, 1, 0, 0, 0, 0}, 15), 0.625, 1e-4);
}

TEST(Import, ReadsAnotherToolsSmplInEitherAxisAndStandsItOnTheFloor) {
  const Scratch scratch;
  const Motion walk = made::walk(1);
  for (const bool z_up : {true, false}) {
    const Quat turn = from_rotation_vector((z_up ? kPi / 2 : 0) * Vec3::UnitX());
    std::string poses;
    std::string places;
    for (Pose pose : walk.poses) {
      pose.rotations[kPelvis] = turn * pose.rotations[kPelvis];
      // SMPL's limbs rest a little bent.
      for (int joint = kLeftKnee; joint < kJointCount; ++joint) {
        const Quat bend = rotation_between(smpl_offsets()[joint], actor_skeleton().offsets[joint]);
        pose.rotations[kParent[joint]] *= bend;
        pose.rotations[joint] = bend.conjugate() * pose.rotations[joint];
      }
      for (const Quat& rotation : pose.rotations) put_all(poses, rotation_vector(rotation).cast<double>().eval());
      poses.append(6 * sizeof(double), '\0');
      put_all(places, Vec3(turn * (pose.root + Vec3(0, 0.3F, 0))));
    }
    std::map<std::string, std::string> files = {{"poses", npy_file("<f8", "(31, 24, 3)", poses)},
                                                {"trans", npy_file("<f4", "(31, 3)", places)}};
    const Imported found = import_motion(scratch.with("a.npz", encode_npz_archive(files)));
    EXPECT_NE(found.notices.at(0).find("no frame rate"), std::string::npos);
    const Vec3 start = at_height(on_floor(found.take.motion.poses[0].root), 0);
    EXPECT_LT(made::joint_gap(found.take.motion.poses.at(20), moved(walk.poses[20], 0, start)), 0.005);
    files["trans"] = npy_file("<f4", "(30, 3)", places);
    EXPECT_TRUE(is_refused([&] { (void)import_motion(scratch.with("a.npz", encode_npz_archive(files))); },
                           {"a.npz", "frames"}));
  }
}

TEST(Import, DamagedFilesAreRefusedOrRead) {
  Random random(5);
  for (const char* reader : {"gltf", "npz", "npy", "fbx", "action"}) {
    for (const auto& entry :
         std::filesystem::directory_iterator(std::filesystem::path(UNDERSTUDY_TEST_FOLDER) / "fuzz/inputs" / reader)) {
      const std::string sound = bytes_of(entry.path());
      EXPECT_EQ(try_reader(reader, sound), entry.path().stem().string().starts_with("sound")) << entry.path();
      for (int trial = 0; trial < 300; ++trial) {
        std::string bytes = sound;
        const auto anywhere = [&] {
          return static_cast<std::size_t>(random.uniform() * static_cast<float>(bytes.size() - 1));
        };
        // A changed digit gets past the syntax.
        const std::size_t at = std::min(bytes.find_first_of("0123456789", anywhere()), bytes.size() - 1);
        bytes[at] = static_cast<char>('0' + trial % 10);
        if (trial % 10 == 0) bytes.resize(anywhere());
        ASSERT_NO_THROW(try_reader(reader, bytes)) << reader << trial;
      }
    }
  }
}

}  // namespace
}  // namespace understudy
