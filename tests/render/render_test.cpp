#include <gtest/gtest.h>
#include <png.h>
#include <unistd.h>

#include <fstream>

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
  write_strip(sliding_take(3), default_performer(), path);
  Image image = read_picture(path);
  for (const int sixth : {1, 3, 5}) EXPECT_GT(*image.at(image.width * sixth / 6, image.height * 2 / 5), 130);
}

TEST(Strip, HasTheSizeAskedForAndALongerLensMakesTheBodyLarger) {
  const std::filesystem::path path = scratch_file("framed.png");
  const auto bright_pixels = [&](float lens) {
    const Framing framing{SceneCamera{"front", {0, 1, 8}, {0, 1, 0}, lens, true}, {{200, 120}}};
    framed_writers(framing).strip(sliding_take(1), default_performer(), path, {});
    Image image = read_picture(path);
    EXPECT_TRUE(image.width == 200 && image.height == 120);
    return std::ranges::count_if(image.bytes, [](std::uint8_t value) { return value > 170; });
  };
  EXPECT_GT(bright_pixels(80), 3 * bright_pixels(40));
}

TEST(Strip, RefusesAnEmptyTakeAndAMissingFolder) {
  EXPECT_THROW(write_strip(Take(), default_performer(), scratch_file("empty.png")), InputError);
  EXPECT_THROW(write_strip(sliding_take(1), default_performer(), scratch_file("none/strip.png")), InputError);
}

TEST(Video, HasAsManyFramesAsItsRateAsksWhateverItsName) {
  const std::filesystem::path path = scratch_file("a 'b' $(c); ü.mp4");
  write_video(sliding_take(16), default_performer(), path, 6);
  std::ifstream file(path, std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(file), {});
  const std::size_t sizes = bytes.find("stsz");  // The box of sample sizes; its count is the third word.
  ASSERT_NE(sizes, std::string::npos);
  EXPECT_EQ(bytes.substr(sizes + 12, 4), std::string("\0\0\0\3", 4));
  std::filesystem::remove(path);
}

TEST(Video, CancellingLeavesNoFile) {
  const std::filesystem::path path = scratch_file("cancelled.mp4");
  EXPECT_THROW(write_video(sliding_take(30), default_performer(), path, 30, [](float share) { return share == 0; }),
               Cancelled);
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
  EXPECT_NO_THROW(
      framed_writers({{}, {{64, 48}}}).video(sliding_take(2), default_performer(), folder / "a.mp4", 30, {}));
  setenv("PATH", search_path.c_str(), 1);
  std::ifstream file(folder / "a.mp4", std::ios::binary);
  EXPECT_NE(std::string(std::istreambuf_iterator<char>(file), {}).find("mp4v"), std::string::npos);
  std::filesystem::remove_all(folder);
}

TEST(Video, SaysSoWhenThereIsNoFfmpeg) {
  const std::string search_path = std::getenv("PATH");
  setenv("PATH", scratch_file("nowhere").c_str(), 1);
  try {
    write_video(sliding_take(2), default_performer(), scratch_file("none.mp4"), 30);
    ADD_FAILURE() << "no error";
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find("ffmpeg"), std::string::npos);
  }
  setenv("PATH", search_path.c_str(), 1);
}

}  // namespace
}  // namespace understudy
