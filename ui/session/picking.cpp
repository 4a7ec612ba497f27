#include "ui/session/picking.h"

#include <algorithm>

#include "core/director/opening.h"
#include "core/scene/distance.h"
#include "render/cutaway.h"
#include "ui/session/cast_edits.h"

namespace understudy {
namespace {

constexpr float kTouching = 0.002F;  ///< Metres.

/// How far the eye may usefully point: farther from higher up.
float sight_limit(const Ray& ray) { return 12 + 5 * ray.origin.y(); }

/// Makes `placed` the hit if the ray passes within `radius` of a point that is not hidden by the hit so far.
void graze(std::optional<Hit>& hit, const Ray& ray, const Vec3& point, float radius, const PlacedProp& placed) {
  const float along = (point - ray.origin).dot(ray.direction);
  if (along <= 0 || (ray.at(along) - point).norm() > radius) return;
  if (!hit || along - radius < (hit->point - ray.origin).norm()) hit = Hit{ray.at(along), placed};
}

}  // namespace

std::optional<Vec3> pick_floor(const Ray& ray) {
  const std::optional<Vec3> point = ray.meet(Vec3::Zero(), Vec3::UnitY());
  if (!point || (*point - ray.origin).norm() > sight_limit(ray)) return std::nullopt;
  return at_height(on_floor(*point), 0);
}

std::optional<Hit> pick(const Ray& ray, std::span<const PlacedProp> props) {
  std::optional<Hit> hit;
  float nearest = 200;
  if (const std::optional<Vec3> floor = pick_floor(ray)) {
    hit = Hit{*floor, std::nullopt};
    nearest = (*floor - ray.origin).norm();
  }
  for (const PlacedProp& placed : props) {
    // Stepping by the distance to the prop never steps through it.
    for (float travelled = 0; travelled < nearest;) {
      const float gap = std::abs(signed_distance(placed, ray.at(travelled)));
      if (gap < kTouching) {
        nearest = travelled;
        hit = Hit{ray.at(travelled), placed};
      }
      travelled += std::max(gap, kTouching);
    }
  }
  return hit;
}

std::optional<Hit> pick_shown(const Session& session, const Ray& ray) {
  constexpr float kFlesh = 0.12F;     // Metres around a bone.
  constexpr float kNearItem = 0.08F;  // Metres from its middle.
  const std::vector<Pose> cast = poses_of(session);
  std::vector<PlacedProp> props = session.transport.props();
  const std::vector<PlacedProp> walls =
      session.viewfinder.camera() == nullptr ? cut_away_walls(props, ray.origin, cast) : std::vector<PlacedProp>();
  std::optional<Hit> hit = pick(ray, props);
  for (const PlacedProp& wall : walls) {
    if (hit && hit->placed && hit->placed->prop.name == wall.prop.name) hit->placed = wall;
  }
  for (int actor = 0; actor < session.project.cast_size(); ++actor) {
    if (actor == session.project.actor()) continue;
    const PlacedProp person = as_person(name_of(session, actor), cast[actor]);
    const PerJoint<Vec3> joints = forward_kinematics(cast[actor]).positions;
    for (int joint = 1; joint < kJointCount; ++joint) {
      for (const float share : {0.F, 0.33F, 0.67F})
        graze(hit, ray, joints[joint] + share * (joints[kParent[joint]] - joints[joint]), kFlesh, person);
    }
  }
  for (const PlacedProp& placed : props) {
    if (placed.prop.type == PropType::Item)
      graze(hit, ray, placed.transform.to_world({0, placed.prop.size.y() / 2, 0}), kNearItem, placed);
  }
  return hit;
}

std::optional<int> actor_hit(const Session& session, const std::optional<Hit>& hit) {
  if (!hit || !hit->placed || hit->placed->prop.type != PropType::Person) return std::nullopt;
  return session.project.slot_of(find_actor(session.project.take().scene, hit->placed->prop.name).value_or(0));
}

}  // namespace understudy
