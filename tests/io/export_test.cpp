#include "core/export/export.h"

#include "core/import/import.h"
#include "tests/io/scratch.h"
#include "tests/made_take.h"
#include "tests/refusal.h"

namespace understudy {
namespace {

TEST(Export, ComesBackWithinAMillimetreInEveryUnitAndAxis) {
  const Scratch scratch;
  Take take = made::furnished_take(2);
  Random random(1);
  take.motion.poses[20] = made::random_pose(random);
  for (const char* name : {"a.bvh", "a.fbx", "a.glb"}) {
    for (const ExportOptions& options :
         {ExportOptions{}, ExportOptions{.unit = Unit::Metre, .up = UpAxis::Z, .rest_on_floor = true},
          ExportOptions{.fps = 60, .unit = Unit::Inch}}) {
      SCOPED_TRACE(name + std::to_string(metres_per(options.unit)));
      export_take(take, Cast(), scratch / name, options);
      const Motion back = import_motion(scratch / name).take.motion;
      const int stride = static_cast<int>(options.fps) / 30;
      ASSERT_EQ(back.fps, options.fps);
      ASSERT_EQ(back.frames(), 60 * stride + 1);
      for (int frame = 0; frame <= 60; ++frame) {
        ASSERT_LT(made::joint_gap(back.poses[frame * stride], take.motion.poses[frame]), 1e-3) << frame;
      }
    }
  }
}

TEST(Export, AnExportedBodyCanBeCastAsTheCharacter) {
  const Scratch scratch;
  const Take take = take_of(made::walk(1), "walk");
  const Pose& pose = take.motion.poses[10];
  const auto bounds = [&pose](const Cast& cast) {
    Eigen::AlignedBox3f box;
    for (const Vec3& position : skinned(cast.performer, pose).positions) box.extend(position);
    return box;
  };
  for (const char* name : {"a.fbx", "a.glb"}) {
    SCOPED_TRACE(name);
    export_take(take, Cast(), scratch / name, {.up = UpAxis::Z});
    const Eigen::AlignedBox3f found = bounds(load_cast(scratch / name));
    EXPECT_LT((found.min() - bounds(Cast()).min()).norm(), 0.005);
    EXPECT_LT((found.max() - bounds(Cast()).max()).norm(), 0.005);
  }
}

TEST(Export, OneFrameIsEnoughAndNoneIsNot) {
  const Scratch scratch;
  for (const char* name : {"a.bvh", "a.fbx", "a.glb", "a.take"}) {
    export_take(take_of({30, {standing_pose()}}, "still"), Cast(), scratch / name);
    EXPECT_LT(made::joint_gap(import_motion(scratch / name).take.motion.poses.at(0), standing_pose()), 1e-3) << name;
    EXPECT_TRUE(is_refused([&] { export_take(Take(), Cast(), scratch / name); }, {name, "no frames"}));
  }
}

TEST(Export, CancellingLeavesTheOldFileAndNothingElse) {
  const Take take = made::furnished_take(1);
  for (const char* name : {"a.bvh", "a.fbx", "a.glb", "a.npz", "a.take"}) {
    const Scratch scratch;
    const std::filesystem::path path = scratch.with(name, "old");
    EXPECT_THROW(export_take(take, Cast(), path, {}, {}, [](float share) { return share < 0.6F; }), Cancelled);
    EXPECT_EQ(bytes_of(path), "old");
    EXPECT_EQ(scratch.file_count(), 1);
  }
}

TEST(Files, ReplacingOneKeepsItsLinkAndPermissions) {
  namespace fs = std::filesystem;
  const Scratch scratch;
  const fs::perms own = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(scratch.with("real.take", "old"), own);
  fs::create_symlink("real.take", scratch / "link.take");
  write_atomically(scratch / "link.take", "new");
  EXPECT_EQ(bytes_of(scratch / "real.take"), "new");
  EXPECT_EQ(fs::status(scratch / "real.take").permissions(), own);
}

}  // namespace
}  // namespace understudy
