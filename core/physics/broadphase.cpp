#include "core/physics/broadphase.h"

#include <algorithm>
#include <utility>

namespace understudy {
namespace {

const btCollisionObject& object_of(const btBroadphaseProxy& proxy) {
  return *static_cast<const btCollisionObject*>(proxy.m_clientObject);
}

bool may_meet(const btBroadphaseProxy& one, const btBroadphaseProxy& other) {
  const btCollisionObject& first = object_of(one);
  const btCollisionObject& second = object_of(other);
  if (joint_of(first) >= 0 && joint_of(second) >= 0 && body_of(first) != body_of(second))
    return (one.m_collisionFilterMask & other.m_collisionFilterMask & kSurroundings) != 0;
  return &one != &other && (one.m_collisionFilterGroup & other.m_collisionFilterMask) != 0 &&
         (other.m_collisionFilterGroup & one.m_collisionFilterMask) != 0;
}

Eigen::Array4f padded(const btVector3& v) { return {v.x(), v.y(), v.z(), 0}; }

}  // namespace

bool Broadphase::Box::meets(const Box& other) const {
  return (least - other.most).max(other.least - most).maxCoeff() <= 0;
}

btBroadphaseProxy* Broadphase::createProxy(const btVector3& least, const btVector3& most, int /*shape*/, void* object,
                                           int group, int mask, btDispatcher* /*dispatcher*/) {
  pairs_.setOverlapFilterCallback(&all_pairs_);
  auto proxy = std::make_unique<Proxy>(least, most, object, group, mask);
  proxy->m_uniqueId = ++made_;
  proxy->group = joint_of(object_of(*proxy)) < 0 ? 0 : 1 + body_of(object_of(*proxy));
  if (proxy->group >= std::ssize(groups_)) groups_.resize(proxy->group + 1);
  Group& own = groups_[proxy->group];
  proxy->index = own.proxies.size();
  for (std::size_t other = 0; proxy->group > 0 && other < proxy->index; ++other) {
    if (may_meet(*proxy, *own.proxies[other])) own.within.emplace_back(other, proxy->index);
  }
  own.boxes.push_back({padded(least), padded(most)});
  return own.proxies.emplace_back(std::move(proxy)).get();
}

void Broadphase::destroyProxy(btBroadphaseProxy* proxy, btDispatcher* dispatcher) {
  pairs_.removeOverlappingPairsContainingProxy(proxy, dispatcher);
  Group& own = groups_[static_cast<Proxy*>(proxy)->group];
  const std::size_t index = static_cast<Proxy*>(proxy)->index;
  own.within.clear();  // A link goes only with its whole body.
  own.boxes[index] = own.boxes.back();
  own.proxies.back()->index = index;
  std::swap(own.proxies[index], own.proxies.back());
  own.boxes.pop_back();
  own.proxies.pop_back();
}

void Broadphase::setAabb(btBroadphaseProxy* proxy, const btVector3& least, const btVector3& most,
                         btDispatcher* /*dispatcher*/) {
  Proxy& own = *static_cast<Proxy*>(proxy);
  own.m_aabbMin = least;
  own.m_aabbMax = most;
  own.moved = true;
  groups_[own.group].boxes[own.index] = {padded(least), padded(most)};
}

void Broadphase::getAabb(btBroadphaseProxy* proxy, btVector3& least, btVector3& most) const {
  least = proxy->m_aabbMin;
  most = proxy->m_aabbMax;
}

void Broadphase::rayTest(const btVector3& from, const btVector3& to, btBroadphaseRayCallback& callback,
                         const btVector3& least, const btVector3& most) {
  btVector3 low = from;
  btVector3 high = from;
  low.setMin(to);
  high.setMax(to);
  aabbTest(low + least, high + most, callback);
}

void Broadphase::aabbTest(const btVector3& least, const btVector3& most, btBroadphaseAabbCallback& callback) {
  const Box box{padded(least), padded(most)};
  for (const Group& group : groups_) {
    for (std::size_t i = 0; i < group.boxes.size(); ++i) {
      if (group.boxes[i].meets(box)) callback.process(group.proxies[i].get());
    }
  }
}

void Broadphase::getBroadphaseAabb(btVector3& least, btVector3& most) const {
  most = {BT_LARGE_FLOAT, BT_LARGE_FLOAT, BT_LARGE_FLOAT};
  least = -most;
}

const Broadphase::Box& Broadphase::box_of(const btBroadphaseProxy& proxy) const {
  const auto& own = static_cast<const Proxy&>(proxy);
  return groups_[own.group].boxes[own.index];
}

void Broadphase::pair_with(const Group& group, Proxy& proxy, const Box& box) {
  for (std::size_t i = 0; i < group.boxes.size(); ++i) {
    if (group.boxes[i].meets(box) && may_meet(*group.proxies[i], proxy))
      pairs_.addOverlappingPair(group.proxies[i].get(), &proxy);
  }
}

[[gnu::flatten]] void Broadphase::pair_props() {
  constexpr std::ptrdiff_t kFew = 16;
  const Group& props = groups_.front();
  if (std::ranges::count_if(props.proxies, &Proxy::moved) <= kFew) {
    for (const std::unique_ptr<Proxy>& prop : props.proxies) {
      if (std::exchange(prop->moved, false)) pair_with(props, *prop, box_of(*prop));
    }
    return;
  }
  // In their order along X, each need be tried only against those that begin before it ends.
  std::vector<std::pair<Box, Proxy*>> sorted;
  sorted.reserve(props.proxies.size());
  for (const std::unique_ptr<Proxy>& prop : props.proxies) sorted.emplace_back(box_of(*prop), prop.get());
  std::ranges::stable_sort(sorted, {}, [](const auto& entry) { return entry.first.least.x(); });
  for (auto one = sorted.begin(); one != sorted.end(); ++one) {
    const auto& [box, prop] = *one;
    for (auto other = one + 1; other != sorted.end() && other->first.least.x() <= box.most.x(); ++other) {
      if (box.meets(other->first) && (prop->moved || other->second->moved) && may_meet(*prop, *other->second))
        pairs_.addOverlappingPair(prop, other->second);
    }
    prop->moved = false;
  }
}

void Broadphase::drop_parted(btDispatcher* dispatcher) {
  // From the end, because the last pair takes the place of one that is removed.
  for (int i = pairs_.getNumOverlappingPairs() - 1; i >= 0; --i) {
    const btBroadphasePair& pair = pairs_.getOverlappingPairArray()[i];
    if (!box_of(*pair.m_pProxy0).meets(box_of(*pair.m_pProxy1)))
      pairs_.removeOverlappingPair(pair.m_pProxy0, pair.m_pProxy1, dispatcher);
  }
}

[[gnu::flatten]] void Broadphase::calculateOverlappingPairs(btDispatcher* dispatcher) {
  drop_parted(dispatcher);
  pair_props();
  for (auto body = groups_.begin() + 1; body != groups_.end(); ++body) {
    if (body->boxes.empty()) continue;
    body->bounds = body->boxes.front();
    for (const Box& box : body->boxes)
      body->bounds = {body->bounds.least.min(box.least), body->bounds.most.max(box.most)};
    for (const auto& [one, other] : body->within) {
      if (body->boxes[one].meets(body->boxes[other]))
        pairs_.addOverlappingPair(body->proxies[one].get(), body->proxies[other].get());
    }
    for (auto other = groups_.begin(); other != body; ++other) {
      if (other != groups_.begin() && !other->bounds.meets(body->bounds)) continue;
      for (std::size_t i = 0; i < other->boxes.size(); ++i) {
        if (other->boxes[i].meets(body->bounds)) pair_with(*body, *other->proxies[i], other->boxes[i]);
      }
    }
  }
}

}  // namespace understudy
