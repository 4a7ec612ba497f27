#include "core/import/skeletons.h"

#include <algorithm>

namespace understudy {
namespace {

std::string namespace_of(const Bone& bone) {
  const std::size_t end = bone.name.find_last_of(':');
  return end == std::string::npos ? "" : bone.name.substr(0, end);
}

}  // namespace

std::vector<std::string> skeleton_names(const Clip& clip) {
  constexpr int kFewestBones = 13;  // The pelvis and the limbs.
  std::vector<std::string> spaces(clip.bones.size());
  std::ranges::transform(clip.bones, spaces.begin(), namespace_of);
  std::vector<std::string> names;
  for (const std::string& space : spaces) {
    if (!space.empty() && std::ranges::count(names, space) == 0 && std::ranges::count(spaces, space) >= kFewestBones)
      names.push_back(space);
  }
  return names;
}

Clip with_one_skeleton(const Clip& clip, const std::string& name) {
  const std::vector<std::string> names = skeleton_names(clip);
  Clip one{clip.name, {}, clip.fps, {}, {}, clip.seek_floor, clip.notices};
  std::vector<int> places(clip.bones.size(), -1);
  for (std::size_t i = 0; i < places.size(); ++i) {
    Bone bone = clip.bones[i];
    const std::string space = namespace_of(bone);
    if ((space != name && std::ranges::count(names, space) > 0) || (bone.parent >= 0 && places[bone.parent] < 0))
      continue;
    if (bone.parent >= 0) bone.parent = places[bone.parent];
    places[i] = static_cast<int>(one.bones.size());
    one.bones.push_back(std::move(bone));
  }
  for (const auto& [all, kept] : {std::pair(&clip.world, &one.world), {&clip.unturned, &one.unturned}}) {
    for (std::size_t i = 0; i < all->size(); ++i) {
      if (places[i % places.size()] >= 0) kept->push_back((*all)[i]);
    }
  }
  return one;
}

}  // namespace understudy
