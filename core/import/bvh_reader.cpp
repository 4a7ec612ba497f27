#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/base/words.h"
#include "core/import/bvh_reader.h"
#include "core/import/import.h"
#include "core/io/text.h"

namespace understudy {
namespace {

constexpr double kLargestBvhNumber = 1e9;
constexpr std::size_t kMostBvhTransforms = 40'000'000;  // Frames times bones.

struct BvhChannel {
  int axis = 0;
  bool rotates = false;
};

class BvhParser {
 public:
  BvhParser(std::string_view text, std::string source) : text_(text), source_(std::move(source)) {}

  Clip parse() {
    skip_comments();
    expect("HIERARCHY");
    read_hierarchy();
    read_motion();
    return std::move(clip_);
  }

 private:
  static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\f' || c == '\v'; }
  static bool is_sign(char c) { return c == '{' || c == '}' || c == ':'; }

  [[noreturn]] void fail(const std::string& cause) const {
    const std::size_t end = std::min(word_start_, text_.find_last_not_of(" \t\n"));
    const auto line = 1 + std::count(text_.begin(), text_.begin() + static_cast<std::ptrdiff_t>(end), '\n');
    throw InputError(fmt::format("{}, line {}: {}", source_, line, cause));
  }

  [[noreturn]] void fail_wanting(std::string_view wanted, std::string_view found) const {
    if (found.empty()) fail(fmt::format("the file ends where {} should be", wanted));
    fail(fmt::format("expected {}, found {}", wanted, in_quotes(valid_utf8(found.substr(0, 100)))));
  }

  /// Whether anything is left.
  bool skip_blanks() {
    while (at_ < text_.size() && is_blank(text_[at_])) ++at_;
    word_start_ = at_;
    return at_ < text_.size();
  }

  void skip_comments() {
    while (skip_blanks() && (text_[at_] == '#' || text_.substr(at_, 2) == "//")) {
      at_ = std::min(text_.find('\n', at_), text_.size());
    }
  }

  std::string_view word() {
    if (!skip_blanks()) return {};
    if (is_sign(text_[at_])) return text_.substr(at_++, 1);
    while (at_ < text_.size() && !is_blank(text_[at_]) && !is_sign(text_[at_])) ++at_;
    return text_.substr(word_start_, at_ - word_start_);
  }

  void expect(std::string_view keyword) {
    const std::string_view found = word();
    if (lowercase(found) != lowercase(keyword)) fail_wanting(in_quotes(keyword), found);
  }

  double number() {
    const std::string_view found = word();
    const std::string_view digits = found.starts_with('+') ? found.substr(1) : found;
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size() || !(std::abs(value) <= kLargestBvhNumber)) {
      fail_wanting("a number", found);
    }
    return value;
  }

  double labelled_number() {
    if (skip_blanks() && text_[at_] == ':') ++at_;
    return number();
  }

  /// A name runs to the end of its line, or to a brace that stands alone, so it may hold spaces.
  std::string name() {
    std::string_view rest = text_.substr(at_, 1024);
    rest = rest.substr(0, std::min({rest.find('\n'), rest.find(" { "), rest.find("\t{\t")}));
    if (trimmed(rest).ends_with('{')) rest = rest.substr(0, rest.rfind('{'));
    at_ += rest.size();
    return valid_utf8(trimmed(rest));
  }

  int open_bone(int parent, std::string bone_name) {
    if (std::ssize(clip_.bones) == kMostBones) fail(fmt::format("more than the limit of {} bones", kMostBones));
    expect("{");
    clip_.bones.push_back({std::move(bone_name), parent, {}, Eigen::Affine3f::Identity()});
    channels_.emplace_back();
    return static_cast<int>(clip_.bones.size()) - 1;
  }

  void read_channels(std::vector<BvhChannel>& channels) {
    const double count = number();
    if (count < 0 || count > 9 || count != std::floor(count) || !channels.empty()) {
      fail("a joint has one list of 0 to 9 channels");
    }
    for (int i = 0; i < count; ++i) {
      const std::string_view found = word();
      const std::string label = lowercase(found);
      const std::string kind = label.empty() ? "" : label.substr(1);
      if ((kind != "rotation" && kind != "position" && kind != "scale") || label[0] < 'x' || label[0] > 'z') {
        fail_wanting("a channel such as Xrotation", found);
      }
      channels.push_back({kind == "scale" ? -1 : label[0] - 'x', kind == "rotation"});
    }
  }

  void read_hierarchy() {
    int open = -1;
    while (true) {
      skip_comments();
      const std::string_view found = word();
      const std::string keyword = lowercase(found);
      if (open < 0) {
        if (keyword == "motion" && !clip_.bones.empty()) return;
        if (keyword != "root") fail_wanting(clip_.bones.empty() ? "ROOT" : "MOTION", found);
        open = open_bone(open, name());
      } else if (keyword == "joint") {
        open = open_bone(open, name());
      } else if (keyword == "end") {
        (void)name();
        open = open_bone(open, "End Site");
      } else if (keyword == "offset") {
        for (float& part : clip_.bones[open].rest.position) part = static_cast<float>(number());
      } else if (keyword == "channels") {
        read_channels(channels_[open]);
      } else if (keyword == "}") {
        open = clip_.bones[open].parent;
      } else {
        fail_wanting("JOINT, End Site, OFFSET, CHANNELS or }", found);
      }
    }
  }

  int read_timing() {
    expect("Frames");
    const double frames = labelled_number();
    if (frames < 1 || frames != std::floor(frames))
      fail(fmt::format("the frame count must be 1 or more, not {}", frames));
    if (frames * static_cast<double>(clip_.bones.size()) > kMostBvhTransforms) {
      fail(fmt::format("{} frames of {} bones are more than the limit of {} in all", frames, clip_.bones.size(),
                       kMostBvhTransforms));
    }
    expect("Frame");
    expect("Time");
    const double seconds = labelled_number();
    if (seconds < 1e-4 || seconds > 10)
      fail(fmt::format("the frame time must be from 0.0001 to 10 s, not {}", seconds));
    if (seconds * (frames - 1) > kLongestClipSeconds) {
      fail(fmt::format("the motion lasts longer than the limit of {} s", kLongestClipSeconds));
    }
    // A frame time is a rounded decimal, but 29.97 frames a second is not 30.
    const double whole_rate = std::round(1 / seconds);
    clip_.fps = static_cast<float>(std::abs(whole_rate * seconds - 1) < 5e-4 ? whole_rate : 1 / seconds);
    return static_cast<int>(frames);
  }

  void read_frame(int frame, int frames) {
    const std::size_t first = clip_.world.size();
    for (std::size_t bone = 0; bone < clip_.bones.size(); ++bone) {
      Vec3 position = clip_.bones[bone].rest.position;
      Quat rotation = Quat::Identity();
      for (const BvhChannel& channel : channels_[bone]) {
        if (!skip_blanks()) fail(fmt::format("the file is cut short: it ends in frame {} of {}", frame + 1, frames));
        const double value = number();
        if (channel.rotates) {
          const float angle = radians(static_cast<float>(std::remainder(value, 360.0)));
          rotation *= Quat(Eigen::AngleAxisf(angle, Vec3::Unit(channel.axis)));
        } else if (channel.axis >= 0) {
          const float offset = clip_.bones[bone].rest.position[channel.axis];
          position[channel.axis] = static_cast<float>(value) + (adds_positions_ ? offset : 0);
        }
      }
      const int parent = clip_.bones[bone].parent;
      const Transform above = parent < 0 ? Transform() : clip_.world[first + parent];
      clip_.world.push_back({above.to_world(position), (above.rotation * rotation).normalized()});
    }
    const std::size_t end = at_;
    if (skip_blanks() && text_.substr(end, at_ - end).find('\n') == std::string_view::npos) {
      fail(fmt::format("frame {} does not end with its line: a row has too few or too many numbers", frame + 1));
    }
  }

  /// Most tools let position channels replace a joint's offset, and some add them. Those leave them near zero.
  bool positions_are_added(int frames) {
    constexpr int kEnoughJoints = 4;  // More than the root and the hips below it, which may travel.
    const std::size_t start = at_;
    read_frame(0, frames);
    int placed = 0;
    int shrunk = 0;
    for (std::size_t i = 0; i < clip_.bones.size(); ++i) {
      const Bone& bone = clip_.bones[i];
      const auto moves = [](const BvhChannel& channel) { return !channel.rotates && channel.axis >= 0; };
      if (bone.parent < 0 || bone.rest.position.isZero(0) || std::ranges::none_of(channels_[i], moves)) continue;
      ++placed;
      if ((clip_.world[i].position - clip_.world[bone.parent].position).norm() < bone.rest.position.norm() / 2)
        ++shrunk;
    }
    at_ = start;
    clip_.world.clear();
    return placed >= kEnoughJoints && 2 * shrunk > placed;
  }

  void read_motion() {
    if (std::ranges::all_of(channels_, [](const auto& list) { return list.empty(); })) fail("no joint has a channel");
    const int frames = read_timing();
    adds_positions_ = positions_are_added(frames);
    for (int frame = 0; frame < frames; ++frame) read_frame(frame, frames);
    // Some exporters count the frames after the first.
    int rows = frames;
    for (skip_comments(); at_ < text_.size(); skip_comments()) {
      if (clip_.world.size() > kMostBvhTransforms || static_cast<float>(rows) / clip_.fps > kLongestClipSeconds) {
        fail("the rows after those that the header declares go past the limit");
      }
      read_frame(rows, rows + 1);
      ++rows;
    }
    if (rows == frames) return;
    clip_.notices.push_back(fmt::format("its header declares {} frames, but {} follow; all were read", frames, rows));
  }

  std::string_view text_;
  std::string source_;
  std::size_t at_ = 0;
  std::size_t word_start_ = 0;
  bool adds_positions_ = false;
  Clip clip_;
  std::vector<std::vector<BvhChannel>> channels_;  ///< For each bone.
};

}  // namespace

Clip parse_bvh(std::string_view bytes, const std::string& source) {
  const std::string text = decode_text(bytes, source);
  return BvhParser(text, source).parse();
}

}  // namespace understudy
