#pragma once

#include "core/refine/request.h"
#include "ui/session/session.h"

namespace understudy {

// Edits that can be undone. Those that cannot be made leave a notice.

/// Puts another take in place of the current one.
void replace_take(Session& session, Take take, const std::string& label);
/// Adds a take, whose cast is in its own order, and shows it. If its name is taken, it gets a number.
void add_take(Session& session, Take take, const std::string& label);
/// Starts again from the start mark in the same room.
void new_take(Session& session);
void duplicate_take(Session& session);
/// Deleting the only take leaves a new one.
void delete_take(Session& session);
void rename_take(Session& session, int index, const std::string& name);
void trim_to_range(Session& session);
/// These make new takes, from the range or else the whole take.
void make_loop(Session& session);
void make_end_as_begun(Session& session);
void make_in_place(Session& session);

void set_keys(Session& session, std::vector<Key> keys, const std::string& label, int gesture = 0);
void set_path(Session& session, std::vector<Vec2> path, const std::string& label, int gesture = 0);
void set_pose_keys(Session& session, std::vector<PoseKey> keys, const std::string& label, int gesture = 0);
void set_billing(Session& session, Billing billing, const std::string& label);
/// Moves the keys that were at one frame when the gesture began to another, and has them held for `hold` frames.
void retime_keys(Session& session, int from, int to, std::optional<int> hold, int gesture);

[[nodiscard]] inline int frame_of(const Key& key) { return key_frame(key.at); }
[[nodiscard]] inline int frame_of(const PoseKey& key) { return key_frame(key.at); }
/// Metres between a key and its joint at that moment of a take, which must have frames.
[[nodiscard]] float key_miss(const Take& take, const Key& key);
/// What Refine works on: the range; else the keys and two seconds around them; else the whole take.
[[nodiscard]] FrameRange range_to_refine(const Session& session);

}  // namespace understudy
