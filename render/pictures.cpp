#include "render/pictures.h"

#include <png.h>

#include <algorithm>

#include "core/io/files.h"
#include "render/film_crew.h"
#include "render/video_encoder.h"

namespace understudy {
namespace {

constexpr int kStripColumns = 6;
constexpr int kCellWidth = 300;
constexpr int kCellHeight = 360;
constexpr int kCellGap = 2;
constexpr int kVideoWidth = 1280;
constexpr int kVideoHeight = 720;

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

void draw_strip(const Take& take, std::span<const Performer> performers, const std::filesystem::path& path,
                const Framing& framing, const Progress& progress) {
  constexpr int kLeastStampedCell = 80;  // Pixels: room for the time of the longest take.
  FilmCrew crew(take, performers, framing.camera);
  const bool framed = framing.camera || !take.scene.cuts.empty();
  int columns = std::min(take.frames(), kStripColumns);
  int rows = std::min((take.frames() + columns - 1) / columns, take.motion.seconds() > 6.5 ? 3 : 2);
  if (framed || framing.size) {  // As many across as down, so that each has the shape of the whole.
    columns = rows = std::min(static_cast<int>(std::sqrt(take.frames())), take.motion.seconds() > 6.5 ? 4 : 3);
  }
  const int cells = std::min(take.frames(), columns * rows);
  const auto [width, height] = framing.size.value_or(
      framed ? std::array{kVideoWidth, kVideoHeight}
             : std::array{columns * (kCellWidth + kCellGap) - kCellGap, rows * (kCellHeight + kCellGap) - kCellGap});
  const int cell_width = (width + kCellGap) / columns - kCellGap;
  const int cell_height = (height + kCellGap) / rows - kCellGap;
  Image strip(width, height);
  Studio studio(cell_width, cell_height);
  for (int cell = 0; cell < cells; ++cell) {
    report_progress(progress, static_cast<float>(cell) / static_cast<float>(cells));
    const int frame = cell * (take.frames() - 1) / std::max(cells - 1, 1);
    const double time = frame / static_cast<double>(take.motion.fps);
    Image image = studio.photograph(crew.still(time, aspect_of(cell_width, cell_height)));
    const bool still = cells == 1 && (framed || framing.size);
    if (!still && std::min(cell_width, cell_height) >= kLeastStampedCell) stamp_time(image, 8, 8, time);
    const int left = cell % columns * (cell_width + kCellGap);
    const int top = cell / columns * (cell_height + kCellGap);
    for (int y = 0; y < cell_height; ++y) std::copy_n(image.at(0, y), 3 * cell_width, strip.at(left, top + y));
  }
  write_png(strip, path);
}

void draw_video(const Take& take, std::span<const Performer> performers, const std::filesystem::path& path, float fps,
                const Framing& framing, const Progress& progress) {
  FilmCrew crew(take, performers, framing.camera);
  const auto [width, height] = framing.size.value_or(std::array{kVideoWidth, kVideoHeight});
  check_video_size({width, height});
  Studio studio(width, height);
  VideoEncoder encoder(path, width, height, fps);
  const int frames = std::max(1, static_cast<int>(std::lround(take.motion.seconds() * fps)));
  for (int frame = 0; frame < frames; ++frame) {
    report_progress(progress, static_cast<float>(frame) / static_cast<float>(frames));
    encoder.add(studio.photograph(crew.next(frame / static_cast<double>(fps), aspect_of(width, height))));
  }
  encoder.finish();
}

}  // namespace

void write_strip(const Take& take, std::span<const Performer> performers, const std::filesystem::path& path,
                 const Progress& progress) {
  draw_strip(take, performers, path, {}, progress);
}

void write_video(const Take& take, std::span<const Performer> performers, const std::filesystem::path& path, float fps,
                 const Progress& progress) {
  draw_video(take, performers, path, fps, {}, progress);
}

PictureWriters framed_writers(const Framing& framing) {
  return {
      [framing](const Take& take, std::span<const Performer> performers, const std::filesystem::path& path,
                const Progress& progress) { draw_strip(take, performers, path, framing, progress); },
      [framing](const Take& take, std::span<const Performer> performers, const std::filesystem::path& path, float fps,
                const Progress& progress) { draw_video(take, performers, path, fps, framing, progress); }};
}

}  // namespace understudy
