#pragma once

#include <memory>
#include <vector>

#include "core/physics/bullet_types.h"

namespace understudy {

/// Finds the pairs whose boxes overlap. Every link moves in every step and few props do, so keeping Bullet's trees up
/// to date costs more than looking: one box round each body is tried against all the props, and so is each prop that
/// has moved. The links of different bodies all meet, whatever their masks say of each other.
class Broadphase final : public btBroadphaseInterface {
 public:
  btBroadphaseProxy* createProxy(const btVector3& least, const btVector3& most, int shape, void* object, int group,
                                 int mask, btDispatcher* dispatcher) override;
  void destroyProxy(btBroadphaseProxy* proxy, btDispatcher* dispatcher) override;
  void setAabb(btBroadphaseProxy* proxy, const btVector3& least, const btVector3& most,
               btDispatcher* dispatcher) override;
  void getAabb(btBroadphaseProxy* proxy, btVector3& least, btVector3& most) const override;
  void rayTest(const btVector3& from, const btVector3& to, btBroadphaseRayCallback& callback, const btVector3& least,
               const btVector3& most) override;
  void aabbTest(const btVector3& least, const btVector3& most, btBroadphaseAabbCallback& callback) override;
  void calculateOverlappingPairs(btDispatcher* dispatcher) override;
  btOverlappingPairCache* getOverlappingPairCache() override { return &pairs_; }
  [[nodiscard]] const btOverlappingPairCache* getOverlappingPairCache() const override { return &pairs_; }
  void getBroadphaseAabb(btVector3& least, btVector3& most) const override;
  void printStats() override {}

 private:
  struct Box {
    Eigen::Array4f least = Eigen::Array4f::Zero();
    Eigen::Array4f most = Eigen::Array4f::Zero();

    [[nodiscard]] bool meets(const Box& other) const;
  };
  struct Proxy : btBroadphaseProxy {
    using btBroadphaseProxy::btBroadphaseProxy;
    int group = 0;  ///< 0 for the floor and the props, and then one for each body.
    std::size_t index = 0;
    bool moved = true;
  };
  struct Group {
    std::vector<std::unique_ptr<Proxy>> proxies;
    std::vector<Box> boxes;                   ///< For each proxy.
    std::vector<std::pair<int, int>> within;  ///< The pairs of a body's links that may meet.
    Box bounds;                               ///< Round a body's links.
  };
  /// Lets every pair through, since they are sifted before they get there.
  struct AllPairs final : btOverlapFilterCallback {
    bool needBroadphaseCollision(btBroadphaseProxy* /*one*/, btBroadphaseProxy* /*other*/) const override {
      return true;
    }
  };

  [[nodiscard]] const Box& box_of(const btBroadphaseProxy& proxy) const;
  /// Pairs a proxy with those of a group that it meets.
  void pair_with(const Group& group, Proxy& proxy, const Box& box);
  void pair_props();
  void drop_parted(btDispatcher* dispatcher);

  AllPairs all_pairs_;
  btHashedOverlappingPairCache pairs_;
  std::vector<Group> groups_ = std::vector<Group>(1);
  int made_ = 0;
};

}  // namespace understudy
