#include "core/import/joint_places.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/import/import.h"
#include "core/import/smpl.h"
#include "core/io/pickle.h"
#include "core/io/text.h"
#include "core/retarget/rig_pose.h"

namespace understudy {
namespace {

constexpr float kJointPlacesFps = 20;
constexpr std::size_t kHumanMlFeatures = 263;
constexpr std::size_t kMostPlacedFrames = 750'000;  // Of all samples.

using Places = PerJoint<Vec3>;

/// Where the numbers of a sample, a frame, a joint and an axis lie in an array.
struct PlacesLayout {
  std::size_t samples = 1;
  std::size_t frames = 0;
  std::size_t frame_step = 0;
  std::size_t axis_step = 1;
  bool features = false;
};

PlacesLayout layout_of(const NumberArray& array) {
  // SMPL's joints and those of its successors all begin with the same 22.
  const auto joints = [](std::size_t count) {
    return std::ranges::count(std::array<std::size_t, 7>{22, 24, 45, 52, 55, 73, 127}, count) > 0;
  };
  const auto from_end = [&array](std::size_t axis) {
    return axis < array.shape.size() ? array.shape[array.shape.size() - 1 - axis] : 0;
  };
  PlacesLayout layout;
  if (from_end(0) == 3 && joints(from_end(1))) {
    layout = {1, from_end(2), 3 * from_end(1)};
  } else if (from_end(1) == 3 && joints(from_end(2))) {
    layout = {1, from_end(0), 1, from_end(0)};
  } else if (from_end(0) == kHumanMlFeatures || from_end(0) == std::size_t{3} * kJointCount) {
    layout = {1, from_end(1), from_end(0), 1, from_end(0) == kHumanMlFeatures};
  }
  if (layout.frames == 0 || array.values.empty()) {
    throw InputError(
        fmt::format("has an array of shape ({}), and joint positions are frames x 22 x 3 or 22 x 3 x frames",
                    fmt::join(array.shape, ", ")));
  }
  layout.samples = array.values.size() / layout.frames /
                   (layout.axis_step > 1 || layout.frame_step == 1 ? 3 * from_end(2) : layout.frame_step);
  if (layout.samples * layout.frames > kMostPlacedFrames || layout.frames > kLongestClipSeconds * kJointPlacesFps) {
    throw InputError(fmt::format("the motion is too long: the limits are {} s and {} frames", kLongestClipSeconds,
                                 kMostPlacedFrames));
  }
  return layout;
}

/// A row of features has half the root's turn, its step and its height, and then the joints as it sees them.
std::vector<Places> places_from_features(const float* row, std::size_t frames) {
  std::vector<Places> all(frames);
  Vec3 root = Vec3::Zero();
  float heading = 0;
  for (Places& places : all) {
    places[kPelvis] = at_height(on_floor(root), row[3]);
    for (std::ptrdiff_t joint = 1; joint < kJointCount; ++joint)
      places[joint] = root + yaw(heading) * Vec3(row + 1 + 3 * joint);
    heading -= 2 * row[0];
    root += yaw(heading) * Vec3(row[1], 0, row[2]);
    row += kHumanMlFeatures;
  }
  return all;
}

std::vector<Places> places_from(const float* first, const PlacesLayout& layout, std::size_t frames) {
  if (layout.features) return places_from_features(first, frames);
  std::vector<Places> all(frames);
  for (std::size_t frame = 0; frame < frames; ++frame) {
    for (std::size_t number = 0; number < std::size_t{3} * kJointCount; ++number)
      all[frame][number / 3][static_cast<int>(number % 3)] =
          first[frame * layout.frame_step + number * layout.axis_step];
  }
  return all;
}

/// The actor's T-pose with the clip's own lengths. Throws InputError if its limbs do not keep them.
std::vector<Bone> bones_fitting(const std::vector<Places>& all) {
  std::vector<Bone> bones = default_bones();
  bones.resize(kJointCount);
  for (int joint = 1; joint < kJointCount; ++joint) {
    std::vector<float> lengths;
    lengths.reserve(all.size());
    for (const Places& places : all) lengths.push_back((places[joint] - places[kParent[joint]]).norm());
    std::ranges::sort(lengths);
    const bool long_bone = is_required(joint) && is_required(kParent[joint]) && kParent[joint] != kPelvis;
    if (long_bone && !(lengths[lengths.size() * 3 / 4] < 1.3F * lengths[lengths.size() / 4])) {
      throw InputError(
          "its numbers are no joint positions, as the limbs do not keep their lengths; rotations go in an .npz, and "
          "features must not be normalised");
    }
    bones[joint].rest.position = lengths[lengths.size() / 2] * actor_skeleton().offsets[joint].normalized();
  }
  return bones;
}

/// Positions do not show how a bone is rolled, so each is turned the least from its parent, but that limbs bend at
/// their hinges. The head and the hands go with the neck and the forearms.
PerJoint<Quat> rotations_fitting(const Places& at) {
  PerJoint<Quat> world;
  const auto aimed = [&](const Quat& from, int joint, int child, const Vec3& rest) {
    return world[joint] = rotation_between(from * rest, at[child] - at[joint]) * from;
  };
  const Vec3 hips = (at[kLeftHip] + at[kRightHip]) / 2;
  const auto level = [](const Vec3& up, const Vec3& left, const Vec3& up_at_rest) {
    return frame_along(up, left) * frame_along(up_at_rest, Vec3::UnitX()).conjugate();
  };
  world[kPelvis] = level(at[kSpine1] - hips, at[kLeftHip] - at[kRightHip], smpl_direction(kSpine1));
  world[kSpine3] = level(at[kNeck] - at[kSpine3], at[kLeftCollar] - at[kRightCollar], smpl_direction(kNeck));
  world[kSpine1] = world[kPelvis].slerp(1 / 3.F, world[kSpine3]);
  world[kSpine2] = world[kPelvis].slerp(2 / 3.F, world[kSpine3]);
  world[kHead] = aimed(world[kSpine3], kNeck, kHead, smpl_direction(kHead));
  for (const Limb& limb : actor_limbs()) {
    const int above = kParent[limb.top];
    if (!limb.is_leg()) aimed(world[kSpine3], above, limb.top, smpl_direction(limb.top));
    const Quat swung = aimed(world[above], limb.top, limb.middle, limb.axis());
    const Vec3 upper = at[limb.middle] - at[limb.top];
    const Vec3 lower = at[limb.end] - at[limb.middle];
    const Quat hinged = frame_along(upper, upper.cross(lower)) * frame_along(limb.axis(), limb.hinge).conjugate();
    const float shown = smoothstep((angle_between(upper, lower) - radians(12)) / radians(25));
    world[limb.top] = swung.slerp(shown, hinged).normalized();
    world[limb.end] = aimed(world[limb.top], limb.middle, limb.end, limb.axis());
    if (!limb.is_leg()) continue;
    const int toe = kLeftFoot + limb.end - kLeftAnkle;
    world[toe] = aimed(world[limb.middle], limb.end, toe, smpl_direction(toe));
  }
  return world;
}

Clip clip_from(const std::vector<Places>& all) {
  Clip clip;
  clip.bones = bones_fitting(all);
  clip.fps = kJointPlacesFps;
  clip.seek_floor = true;
  for (const Places& places : all) {
    const PerJoint<Quat> rotations = rotations_fitting(places);
    for (int joint = 0; joint < kJointCount; ++joint) clip.world.push_back({places[joint], rotations[joint]});
  }
  return clip;
}

}  // namespace

std::vector<Clip> parse_joint_places(std::string_view bytes) {
  const std::optional<std::string_view> pickle = npy_pickle(bytes);
  Pickled saved = pickle ? parse_pickle(*pickle) : Pickled{{{"motion", parse_npy(bytes, "its array")}}, {}};
  const auto found = saved.arrays.find(saved.arrays.contains("motion") ? "motion" : "joints");
  if (found == saved.arrays.end()) throw InputError("holds no array called \"motion\" or \"joints\"");
  const NumberArray& array = found->second;
  const PlacesLayout layout = layout_of(array);
  const std::vector<float>& lengths = saved.arrays["lengths"].values;
  const std::vector<std::string>& texts = saved.texts["text"];
  std::vector<Clip> clips;
  for (std::size_t i = 0; i < layout.samples; ++i) {
    // Samples are padded to the longest.
    const std::size_t frames = i < lengths.size() && lengths[i] >= 1
                                   ? std::min(static_cast<std::size_t>(lengths[i]), layout.frames)
                                   : layout.frames;
    clips.push_back(clip_from(places_from(&array.values[i * (array.values.size() / layout.samples)], layout, frames)));
    if (i < texts.size()) clips.back().name = one_line(valid_utf8(texts[i]));
  }
  return clips;
}

}  // namespace understudy
