#include "ui/session/pose_edits.h"

#include "core/take/posing.h"
#include "ui/session/take_edits.h"

namespace understudy {

const PoseKey* pose_key_now(const Session& session) {
  const PoseKey* found = nullptr;
  for (const PoseKey& key : session.project.take().scene.poses) {
    const bool covers =
        frame_of(key) <= session.transport.frame() && session.transport.frame() <= key_frame(key.at + key.hold);
    if (covers && (found == nullptr || key.at > found->at)) found = &key;
  }
  return found;
}

Pose keyed_pose(const Session& session) {
  const PoseKey* key = pose_key_now(session);
  return key == nullptr ? session.transport.pose() : with_parts(session.transport.pose(), key->pose, key->parts);
}

void key_pose(Session& session, const Pose& pose, unsigned parts, const std::string& label, int gesture) {
  session.transport.pause();
  std::vector<PoseKey> keys = session.project.take().scene.poses;
  if (const PoseKey* now = pose_key_now(session)) {
    PoseKey& key = keys[now - session.project.take().scene.poses.data()];
    key.pose = pose;
    key.parts |= parts;
  } else {
    keys.push_back({static_cast<float>(session.transport.frame()) / kTakeFps, pose, parts, 0});
  }
  set_pose_keys(session, std::move(keys), label, gesture);
}

void change_pose_key(Session& session, const std::string& label, const std::function<void(PoseKey&)>& change) {
  const PoseKey* now = pose_key_now(session);
  if (now == nullptr) return;
  std::vector<PoseKey> keys = session.project.take().scene.poses;
  change(keys[now - session.project.take().scene.poses.data()]);
  std::erase_if(keys, [](const PoseKey& key) { return key.parts == 0; });
  set_pose_keys(session, std::move(keys), label);
}

void adopt_pose(Session& session, const Pose& pose, const std::string& label) {
  key_pose(session, placed_at(pose, place_of(keyed_pose(session))), kKeyedBody, label);
}

}  // namespace understudy
