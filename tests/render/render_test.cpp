#include <gtest/gtest.h>
#include <png.h>
#include <unistd.h>

#include <fstream>

#include "core/take/parts.h"
#include "render/film_crew.h"
#include "render/pictures.h"
#include "render/studio.h"

namespace understudy {
namespace {

constexpr int kSide = 200;

/// The pixel that shows a point of the world.
const std::uint8_t* pixel_at(Image& image, const Camera& camera, const Vec3& point) {
  const Vec2 screen = camera.project(point).value_or(Vec2::Zero()) * kSide / 2;
  return image.at(kSide / 2 + static_cast<int>(screen.x()), kSide / 2 - static_cast<int>(screen.y()));
}

Take sliding_take(int frames) {
  Motion motion;
  for (int i = 0; i < frames; ++i)
    motion.poses.push_back(moved(standing_pose(), 0, {0, 0, static_cast<float>(i) / 30}));
  return take_of(motion, "slide");
}

std::filesystem::path scratch_file(const std::string& name) {
  return std::filesystem::path(testing::TempDir()) / (std::to_string(getpid()) + name);
}

TEST(Camera, ARayThroughAPointsImageMeetsThePoint) {
  Camera camera;
  camera.orbit(2, 0.4F);
  camera.pan({0.2F, -0.1F});
  const Vec3 point(0.7F, 0, -0.4F);
  const Ray ray = camera.ray(camera.project(point).value());
  EXPECT_LT((ray.meet(Vec3::Zero(), Vec3::UnitY()).value() - point).norm(), 1e-4);
  EXPECT_FALSE(camera.project(2 * camera.eye() - camera.focus));
  EXPECT_FALSE(Camera().ray({0, 1}).meet(Vec3::Zero(), Vec3::UnitY()));
}

TEST(Renderer, DrawsTheBodyAPropAndItsShadowAtEveryQuality) {
  Studio studio(kSide, kSide);
  Shot shot;
  shot.camera.bearing = 0;
  shot.camera.elevation = radians(35);
  shot.camera.distance = 7;
  for (const Quality quality : {Quality::Lowest, Quality::Low, Quality::Medium, Quality::High}) {
    shot.body = {};
    shot.props.clear();
    Image empty = studio.photograph(shot, quality);
    shot.body = skinned(default_performer(), standing_pose());
    shot.props = {{default_prop(PropType::Bag), {{1, 0, 0.5F}}}};
    Image full = studio.photograph(shot, quality);
    EXPECT_GT(pixel_at(full, shot.camera, {0, 1.3F, 0.1F})[1], 170);
    const std::uint8_t* bag = pixel_at(full, shot.camera, {1, 0.8F, 0.7F});
    EXPECT_GT(bag[0], 2 * bag[2]);
    const Vec3 shaded(1.45F, 0, -0.3F);
    const Vec3 lit(-1.2F, 0, 0.4F);
    EXPECT_LT(pixel_at(full, shot.camera, shaded)[1], pixel_at(empty, shot.camera, shaded)[1] - 15);
    EXPECT_EQ(pixel_at(full, shot.camera, lit)[1], pixel_at(empty, shot.camera, lit)[1]);
  }
}

/// Removes the file too.
Image read_picture(const std::filesystem::path& path) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  EXPECT_NE(png_image_begin_read_from_file(&png, path.c_str()), 0);
  png.format = PNG_FORMAT_RGB;
  Image image(static_cast<int>(png.width), static_cast<int>(png.height));
  EXPECT_NE(png_image_finish_read(&png, nullptr, image.bytes.data(), 0, nullptr), 0);
  std::filesystem::remove(path);
  return image;
}

TEST(Strip, IsAPngWithACellForEachOfAFewFrames) {
  const std::filesystem::path path = scratch_file("strip.png");
  write_strip(sliding_take(3), {}, path);
  Image image = read_picture(path);
  for (const int sixth : {1, 3, 5}) EXPECT_GT(*image.at(image.width * sixth / 6, image.height * 2 / 5), 130);
}

TEST(Strip, HasTheSizeAskedForAndALongerLensMakesTheBodyLarger) {
  const std::filesystem::path path = scratch_file("framed.png");
  const auto bright_pixels = [&](float lens) {
    const Framing framing{SceneCamera{"front", {0, 1, 8}, {0, 1, 0}, lens, true}, {{200, 120}}};
    framed_writers(framing).strip(sliding_take(1), {}, path, {});
    Image image = read_picture(path);
    EXPECT_TRUE(image.width == 200 && image.height == 120);
    return std::ranges::count_if(image.bytes, [](std::uint8_t value) { return value > 170; });
  };
  EXPECT_GT(bright_pixels(80), 3 * bright_pixels(40));
}

/// The first actor slides along +Z, and a red one stands aside.
Take take_for_two(int frames) {
  Take take = sliding_take(frames);
  add_actor(take, {.billing = {"Red", Vec3(1, 0, 0)}, .start = {{4, -1}}});
  return take;
}

TEST(FilmCrew, KeepsEveryActorInThePictureInItsOwnColour) {
  const Take take = take_for_two(2);
  const Shot shot = FilmCrew(take, {}, {}).still(0, 1);
  Image image = Studio(kSide, kSide).photograph(shot);
  for (const int actor : {0, 1}) {
    const Vec3& pelvis = motion_of(take, actor).poses[0].root;
    ASSERT_LT(shot.camera.project(pelvis).value().cwiseAbs().maxCoeff(), 0.9F);
    const std::uint8_t* pixel = pixel_at(image, shot.camera, pelvis + Vec3(0, 0.2F, 0));
    EXPECT_GT(pixel[0], 110) << "the floor is darker";
    EXPECT_EQ(pixel[0] > 2 * pixel[1], actor == 1);
  }
}

TEST(FilmCrew, FollowsTheCutsTheKeysAndTheTrackedActor) {
  Take take = take_for_two(91);
  take.scene.cameras = {{.name = "dolly", .keys = {{0, {0, 1, 8}, {0, 1, 0}, 20}, {1, {2, 3, 6}, {1, 0, 0}, 60}}},
                        {.name = "close", .position = {-3, 2, 5}, .track = true, .actor = "Red"}};
  take.scene.cuts = {{0, "dolly"}, {2, "close"}};
  FilmCrew crew(take, {}, {});
  for (const CameraKey& key : take.scene.cameras[0].keys) {
    const Camera camera = crew.next(key.at, 1.5F).camera;
    EXPECT_LT((camera.eye() - key.position).norm() + (camera.focus - key.look_at).norm(), 1e-3);
    EXPECT_NEAR(camera.field_of_view, 2 * std::atan(12 / key.focal_length), 1e-4);
  }
  const Camera close = crew.next(2, 1.5F).camera;
  EXPECT_LT((close.eye() - Vec3(-3, 2, 5)).norm(), 1e-3);
  EXPECT_LT(close.project({4, 1.3F, -1}).value().norm(), 0.06F);
  EXPECT_LT((FilmCrew(take, {}, take.scene.cameras[0]).next(2, 1).camera.eye() - Vec3(2, 3, 6)).norm(), 1e-3);
}

TEST(FilmCrew, OnlyACameraWithNoNameSeesThroughTheWallBeforeTheActor) {
  Take take = sliding_take(1);
  for (const float z : {2.F, -2.F}) take.tracks.push_back({default_prop(PropType::Wall), 0, 0, {{0, {{0, 0, z}}}}});
  const auto standing = [&take](const std::string& name) {
    std::vector<float> places;
    for (const PlacedProp& wall : FilmCrew(take, {}, SceneCamera{name, {0, 1.6F, 6}}).still(0, 1).props) {
      if (wall.prop.size.y() > 1) places.push_back(wall.transform.position.z());
    }
    return places;
  };
  EXPECT_EQ(standing(""), std::vector{-2.F});
  EXPECT_EQ(standing("wide").size(), 2);
}

TEST(Strip, RefusesAnEmptyTakeAndAMissingFolder) {
  EXPECT_THROW(write_strip(Take(), {}, scratch_file("empty.png")), InputError);
  EXPECT_THROW(write_strip(sliding_take(1), {}, scratch_file("none/strip.png")), InputError);
}

TEST(Video, HasAsManyFramesAsItsRateAsksWhateverItsName) {
  const std::filesystem::path path = scratch_file("a 'b' $(c); ü.mp4");
  write_video(sliding_take(16), {}, path, 6);
  std::ifstream file(path, std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  const std::size_t sizes = bytes.find("stsz");  // The box of sample sizes; its count is the third word.
  ASSERT_NE(sizes, std::string::npos);
  EXPECT_EQ(bytes.substr(sizes + 12, 4), std::string("\0\0\0\3", 4));
  std::filesystem::remove(path);
}

TEST(Video, CancellingLeavesNoFile) {
  const std::filesystem::path path = scratch_file("cancelled.mp4");
  EXPECT_THROW(write_video(sliding_take(30), {}, path, 30, [](float share) { return share == 0; }), Cancelled);
  EXPECT_FALSE(std::filesystem::exists(path));
}

TEST(Video, UsesAnEncoderThatFfmpegHas) {
  const std::filesystem::path folder = scratch_file("without-x264");
  std::filesystem::create_directory(folder);
  const std::string search_path = std::getenv("PATH");
  std::ofstream(folder / "ffmpeg")
      << "#!/bin/sh\nPATH=${PATH#*:}\ncase \"$*\" in\n*-encoders*) echo ' V.S... mpeg4 ';;\n"
         "*libx264*) exit 1;;\n*) exec ffmpeg \"$@\";;\nesac\n";
  std::filesystem::permissions(folder / "ffmpeg", std::filesystem::perms::owner_all);
  setenv("PATH", (folder.string() + ":" + search_path).c_str(), 1);
  EXPECT_NO_THROW(framed_writers({{}, {{64, 48}}}).video(sliding_take(2), {}, folder / "a.mp4", 30, {}));
  setenv("PATH", search_path.c_str(), 1);
  std::ifstream file(folder / "a.mp4", std::ios::binary);
  EXPECT_NE(std::string(std::istreambuf_iterator<char>(file), {}).find("mp4v"), std::string::npos);
  std::filesystem::remove_all(folder);
}

TEST(Video, SaysSoWhenThereIsNoFfmpeg) {
  const std::string search_path = std::getenv("PATH");
  setenv("PATH", scratch_file("nowhere").c_str(), 1);
  try {
    write_video(sliding_take(2), {}, scratch_file("none.mp4"), 30);
    ADD_FAILURE() << "no error";
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find("ffmpeg"), std::string::npos);
  }
  setenv("PATH", search_path.c_str(), 1);
}

}  // namespace
}  // namespace understudy
