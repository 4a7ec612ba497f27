#pragma once

#include "render/camera.h"
#include "ui/session/session.h"

namespace understudy {

/// What a camera of the current take sees at the playhead.
[[nodiscard]] Camera view_of(const Session& session, const SceneCamera& camera);
/// A camera with no name that has this view at the playhead. If it follows, that is the actor of this name, or else
/// the directed one.
[[nodiscard]] SceneCamera camera_with(const Session& session, const Camera& view, bool follow,
                                      const std::string& actor = {});
/// The index of the chosen camera's key at the playhead; unset if there is none.
[[nodiscard]] std::optional<std::size_t> camera_key_now(const Session& session);

// Edits that can be undone. Those that cannot be made leave a notice.

/// Gives it a name, and chooses it.
void add_camera(Session& session, SceneCamera camera);
void rename_camera(Session& session, const std::string& from, const std::string& to);

// These are of the chosen camera, and do nothing if there is none.

/// Its cuts go with it.
void delete_camera(Session& session);
void change_camera(Session& session, const std::string& label, const std::function<void(SceneCamera&)>& change,
                   int gesture = 0);
/// Gives it a view. If it has keys, or `as_key`, that is a key at the playhead.
void frame_camera(Session& session, const Camera& view, bool as_key, const std::string& label, int gesture = 0);
/// What it sees at the playhead, and at each key, stays.
void set_camera_follows(Session& session, bool on);
/// No farther than the keys beside it.
void move_camera_key(Session& session, std::size_t key, int frame, int gesture);
void delete_camera_key(Session& session);

/// From this frame on, the video shows this camera.
void cut_to(Session& session, const std::string& camera, int frame);
/// No farther than the cuts beside it.
void move_cut(Session& session, std::size_t cut, int frame, int gesture);
void delete_cut(Session& session, std::size_t cut);

}  // namespace understudy
