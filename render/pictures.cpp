#include "render/pictures.h"

#include <png.h>

#include <algorithm>

#include "core/io/files.h"
#include "render/video_encoder.h"

namespace understudy {
namespace {

constexpr int kStripColumns = 6;
constexpr int kCellWidth = 300;
constexpr int kCellHeight = 360;
constexpr int kCellGap = 2;
constexpr int kVideoWidth = 1280;
constexpr int kVideoHeight = 720;

/// How many times as tall as the actor a character is, and at least 1.
float stature_of(const Performer& performer) {
  constexpr float kActorHeight = 1.75F;  // Metres.
  float top = kActorHeight;
  for (const Vec3& point : skinned(performer, Pose()).positions) top = std::max(top, point.y());
  return top / kActorHeight;
}

/// A three-quarter view of the way that the actor mostly faces.
Camera camera_for(const Take& take, const Performer& performer) {
  if (take.frames() == 0) throw InputError("the take has no frames to draw");
  Vec2 faced = Vec2::Zero();
  for (const Pose& pose : take.motion.poses) faced += facing(heading_of(pose));
  Camera camera;
  camera.bearing = heading_of(faced) + radians(take.tracks.empty() ? 40 : 60);
  camera.elevation = radians(take.tracks.empty() ? 10 : 17);
  camera.distance = take.tracks.empty() ? 4.3F : 5.F;
  const float stature = stature_of(performer);
  camera.distance *= stature;
  const Vec3& root = take.motion.poses.front().root;
  camera.focus = at_height(on_floor(root), stature * kRestPelvisHeight);
  return camera;
}

/// Writes a time such as 12.5 in seven-segment digits.
void stamp_time(Image& image, int left, int top, double seconds) {
  constexpr std::array<unsigned, 10> kDigits = {0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f};
  constexpr std::array<std::array<int, 4>, 8> kBars = {{{0, 0, 8, 2},
                                                        {6, 0, 2, 8},
                                                        {6, 6, 2, 8},
                                                        {0, 12, 8, 2},
                                                        {0, 6, 2, 8},
                                                        {0, 0, 2, 8},
                                                        {0, 6, 8, 2},
                                                        {0, 12, 2, 2}}};
  const long tenths = std::lround(seconds * 10);
  for (const char letter : std::to_string(tenths / 10) + "." + std::to_string(tenths % 10)) {
    const unsigned bars = letter == '.' ? 0x80 : kDigits[letter - '0'];
    for (std::size_t bar = 0; bar < kBars.size(); ++bar) {
      if (((bars >> bar) & 1U) == 0) continue;
      const auto [x, y, width, height] = kBars[bar];
      for (int row = 0; row < height; ++row) std::fill_n(image.at(left + x, top + y + row), 3 * width, 200);
    }
    left += letter == '.' ? 5 : 11;
  }
}

void write_png(const Image& image, const std::filesystem::path& path) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = image.width;
  png.height = image.height;
  png.format = PNG_FORMAT_RGB;
  // The library's own writing would hide the system's reason for a failure.
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&png, bytes.data(), &size, 0, image.bytes.data(), 0, nullptr) == 0) {
    throw InputError(shown(path) + ": cannot be written: " + png.message);
  }
  write_in_place(path, std::string_view(bytes).substr(0, size));
}

float aspect_of(int width, int height) { return static_cast<float>(width) / static_cast<float>(height); }

void draw_strip(const Take& take, const Performer& performer, const std::filesystem::path& path, const Framing& framing,
                const Progress& progress) {
  constexpr int kLeastStampedCell = 80;  // Pixels: room for the time of the longest take.
  Shot shot;
  shot.camera = camera_for(take, performer);
  const float eye_level = shot.camera.focus.y();
  int columns = std::min(take.frames(), kStripColumns);
  int rows = std::min((take.frames() + columns - 1) / columns, take.motion.seconds() > 6.5 ? 3 : 2);
  if (framing.camera || framing.size) {  // As many across as down, so that each has the shape of the whole.
    columns = rows = std::min(static_cast<int>(std::sqrt(take.frames())), take.motion.seconds() > 6.5 ? 4 : 3);
  }
  const int cells = std::min(take.frames(), columns * rows);
  const auto [width, height] =
      framing.size.value_or(framing.camera ? std::array{kVideoWidth, kVideoHeight}
                                           : std::array{columns * (kCellWidth + kCellGap) - kCellGap,
                                                        rows * (kCellHeight + kCellGap) - kCellGap});
  const int cell_width = (width + kCellGap) / columns - kCellGap;
  const int cell_height = (height + kCellGap) / rows - kCellGap;
  Image strip(width, height);
  Studio studio(cell_width, cell_height);
  for (int cell = 0; cell < cells; ++cell) {
    report_progress(progress, static_cast<float>(cell) / static_cast<float>(cells));
    const int frame = cell * (take.frames() - 1) / std::max(cells - 1, 1);
    const double time = frame / static_cast<double>(take.motion.fps);
    const Pose& pose = take.motion.poses[frame];
    shot.camera.focus = at_height(on_floor(pose.root), std::max(eye_level, pose.root.y() - 0.3F));
    if (framing.camera)
      shot.camera = view_through(*framing.camera, take.motion, time, aspect_of(cell_width, cell_height));
    shot.body = skinned(performer, take, time);
    shot.props = props_at(take, frame);
    Image image = studio.photograph(shot);
    const bool still = cells == 1 && (framing.camera || framing.size);
    if (!still && std::min(cell_width, cell_height) >= kLeastStampedCell) stamp_time(image, 8, 8, time);
    const int left = cell % columns * (cell_width + kCellGap);
    const int top = cell / columns * (cell_height + kCellGap);
    for (int y = 0; y < cell_height; ++y) std::copy_n(image.at(0, y), 3 * cell_width, strip.at(left, top + y));
  }
  write_png(strip, path);
}

void draw_video(const Take& take, const Performer& performer, const std::filesystem::path& path, float fps,
                const Framing& framing, const Progress& progress) {
  const auto [width, height] = framing.size.value_or(std::array{kVideoWidth, kVideoHeight});
  check_video_size({width, height});
  Shot shot;
  shot.camera = camera_for(take, performer);
  shot.camera.zoom(1.15F);
  Studio studio(width, height);
  VideoEncoder encoder(path, width, height, fps);
  const int frames = std::max(1, static_cast<int>(std::lround(take.motion.seconds() * fps)));
  for (int frame = 0; frame < frames; ++frame) {
    report_progress(progress, static_cast<float>(frame) / static_cast<float>(frames));
    const double time = frame / static_cast<double>(fps);
    const Pose pose = sample(take.motion, time);
    shot.camera.follow(on_floor(pose.root), 1 / fps);
    if (framing.camera) shot.camera = view_through(*framing.camera, take.motion, time, aspect_of(width, height));
    shot.body = skinned(performer, take, time);
    shot.props = props_at(take, std::min(static_cast<int>(std::lround(time * take.motion.fps)), take.frames() - 1));
    encoder.add(studio.photograph(shot));
  }
  encoder.finish();
}

}  // namespace

void write_strip(const Take& take, const Performer& performer, const std::filesystem::path& path,
                 const Progress& progress) {
  draw_strip(take, performer, path, {}, progress);
}

void write_video(const Take& take, const Performer& performer, const std::filesystem::path& path, float fps,
                 const Progress& progress) {
  draw_video(take, performer, path, fps, {}, progress);
}

PictureWriters framed_writers(const Framing& framing) {
  return {[framing](const Take& take, const Performer& performer, const std::filesystem::path& path,
                    const Progress& progress) { draw_strip(take, performer, path, framing, progress); },
          [framing](const Take& take, const Performer& performer, const std::filesystem::path& path, float fps,
                    const Progress& progress) { draw_video(take, performer, path, fps, framing, progress); }};
}

}  // namespace understudy
