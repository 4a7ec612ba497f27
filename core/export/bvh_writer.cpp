#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "core/export/bvh_writer.h"
#include "core/export/euler.h"

namespace understudy {
namespace {

constexpr EulerOrder kUsualBvhOrder = {2, 0, 1};

/// Blender blends a BVH's keys as Euler angles in the reverse order, about axes of its own in which Y runs along the
/// bone. This is the order that keeps a joint farthest from gimbal lock there.
EulerOrder order_for_blender(std::span<const Quat> rotations, const Vec3& bone) {
  constexpr float kHarmlessSine = 0.7F;  // Of the middle angle.
  Eigen::Index along = 0;
  bone.cwiseAbs().maxCoeff(&along);
  std::array<int, 3> file_axis = {0, 1, 2};
  std::swap(file_axis[1], file_axis[along]);
  Mat3 largest = Mat3::Zero();
  for (const Quat& rotation : rotations) largest = largest.cwiseMax(rotation.toRotationMatrix().cwiseAbs());
  const auto sine = [&](const EulerOrder& order) { return largest(file_axis[order[2]], file_axis[order[0]]); };
  return sine(kUsualBvhOrder) < kHarmlessSine ? kUsualBvhOrder : std::ranges::min(kEulerOrders, {}, sine);
}

class BvhWriter {
 public:
  BvhWriter(const Bake& bake, bool for_blender)
      : bake_(bake),
        nodes_(bake.model.nodes),
        clip_(bake.clips.front()),
        for_blender_(for_blender),
        length_places_(bake.model.metres_per_unit > 0.1F ? 6 : 4) {}

  std::string write(const Progress& progress) {
    text_ = "HIERARCHY\n";
    write_roots();
    text_ += fmt::format("MOTION\nFrames: {}\nFrame Time: {:.9f}\n", clip_.frames, 1.0 / bake_.fps);
    for (int frame = 0; frame < clip_.frames; ++frame) {
      if (frame % 256 == 0) report_progress(progress, static_cast<float>(frame) / clip_.frames);
      write_row(frame);
    }
    return std::move(text_);
  }

 private:
  static constexpr int kAnglePlaces = 4;

  struct Columns {
    std::span<const Vec3> positions;  ///< Empty if the joint has no position channels.
    std::vector<Vec3> angles;
    EulerOrder order = kUsualBvhOrder;
  };

  /// Followed by a space.
  void write_number(float value, int places) {
    std::array<char, 64> digits{};
    char* end = std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed, places).ptr;
    while (end[-1] == '0') --end;
    if (end[-1] == '.') --end;
    const std::string_view number(digits.data(), end);
    text_ += number == "-0" ? "0" : number;
    text_ += ' ';
  }

  void open(const std::string& title, const Vec3& offset) {
    text_ += fmt::format("{0}{1}\n{0}{{\n{0}  OFFSET ", indent_, title);
    for (const float part : offset) write_number(part, length_places_);
    text_.back() = '\n';
    indent_ += "  ";
  }

  void close() {
    indent_.resize(indent_.size() - 2);
    text_ += indent_ + "}\n";
  }

  /// Most readers split a line at its spaces, and some look for braces anywhere.
  std::string one_word(std::string name) {
    std::ranges::replace_if(
        name, [](char c) { return c == ' ' || c == '{' || c == '}'; }, '_');
    while (!names_.insert(name).second) name += '_';
    return name;
  }

  void write_channels(bool with_position, const EulerOrder& order) {
    text_ += indent_ + (with_position ? "CHANNELS 6 Xposition Yposition Zposition" : "CHANNELS 3");
    for (const int axis : order) text_ += fmt::format(" {}rotation", "XYZ"[axis]);
    text_ += '\n';
  }

  [[nodiscard]] std::vector<int> children_of(int parent) const {
    std::vector<int> children;
    for (int bone = 0; bone < std::ssize(nodes_); ++bone) {
      if (nodes_[bone].parent == parent) children.push_back(bone);
    }
    return children;
  }

  void write_joint(int bone) {
    const Model::Node& node = nodes_[bone];
    const Curves& curves = clip_.nodes[bone];
    const auto positions = curves.positions.empty() ? std::span(&node.local.position, 1) : std::span(curves.positions);
    const auto rotations = curves.rotations.empty() ? std::span(&node.local.rotation, 1) : std::span(curves.rotations);
    const bool root = indent_.empty();
    const bool moves = root || !curves.positions.empty();
    open((root ? "ROOT " : "JOINT ") + one_word(node.name), root && !for_blender_ ? Vec3::Zero() : node.local.position);
    const std::vector<int> children = children_of(bone);
    Vec3 direction = children.empty() ? bake_.tips[bone] : Vec3::Zero();
    for (const int child : children) direction += nodes_[child].local.position;
    const EulerOrder order = for_blender_ ? order_for_blender(rotations, direction) : kUsualBvhOrder;
    write_channels(moves, order);
    columns_.push_back({moves ? positions : std::span<const Vec3>(), euler_curve(rotations, order), order});
    for (const int child : children) write_joint(child);
    if (children.empty()) {
      open("End Site", bake_.tips[bone]);
      close();
    }
    close();
  }

  /// Few readers take more than one root, so several get a still one above them.
  void write_roots() {
    const std::vector<int> roots = children_of(-1);
    if (roots.size() > 1) {
      open("ROOT " + one_word("Armature"), Vec3::Zero());
      write_channels(true, kUsualBvhOrder);
      columns_.push_back({origin_, origin_});
    }
    for (const int root : roots) write_joint(root);
    if (roots.size() > 1) close();
  }

  void write_row(std::size_t frame) {
    for (const Columns& joint : columns_) {
      if (!joint.positions.empty()) {
        for (const float part : joint.positions[std::min(frame, joint.positions.size() - 1)]) {
          write_number(part, length_places_);
        }
      }
      const Vec3& angles = joint.angles[std::min(frame, joint.angles.size() - 1)];
      for (const int axis : joint.order) write_number(angles[axis], kAnglePlaces);
    }
    text_.back() = '\n';
  }

  const Bake& bake_;
  const std::vector<Model::Node>& nodes_;
  const BakedClip& clip_;
  bool for_blender_;
  int length_places_;
  std::vector<Vec3> origin_{Vec3::Zero()};
  std::string text_;
  std::string indent_;
  std::set<std::string> names_;
  std::vector<Columns> columns_;
};

}  // namespace

std::string encode_bvh(const Bake& bake, bool for_blender, const Progress& progress) {
  return BvhWriter(bake, for_blender).write(progress);
}

}  // namespace understudy
