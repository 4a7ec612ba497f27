#pragma once

#include "ui/session/session.h"

namespace understudy {

/// The pose key that is at the playhead, or held over it; null if there is none.
[[nodiscard]] const PoseKey* pose_key_now(const Session& session);

/// The actor at the playhead, as that key has it.
[[nodiscard]] Pose keyed_pose(const Session& session);

// Edits of that key, which can be undone.

/// Gives the key this pose and adds these parts to it. Makes a key if there is none.
void key_pose(Session& session, const Pose& pose, unsigned parts, const std::string& label, int gesture = 0);
/// A key that is left with no parts is deleted.
void change_pose_key(Session& session, const std::string& label, const std::function<void(PoseKey&)>& change);
/// Keys the whole of a pose from elsewhere, where the actor now stands and as it faces.
void adopt_pose(Session& session, const Pose& pose, const std::string& label);

}  // namespace understudy
