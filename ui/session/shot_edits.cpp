#include "ui/session/shot_edits.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/refine/request.h"
#include "core/take/cameras.h"
#include "ui/session/cast_edits.h"

namespace understudy {
namespace {

struct Shots {
  std::vector<SceneCamera> cameras;
  std::vector<CameraCut> cuts;
};

void change_shots(Session& session, const std::string& label, const std::function<void(Shots&)>& change,
                  int gesture = 0) {
  Shots held{session.project.take().scene.cameras, session.project.take().scene.cuts};
  change(held);
  const auto exchange = [held](Project& project) mutable {
    std::swap(project.takes[project.current].scene.cameras, held.cameras);
    std::swap(project.takes[project.current].scene.cuts, held.cuts);
  };
  session.editor.apply(
      {.label = label, .exchange = exchange, .take = session.project.contents().current, .gesture = gesture});
}

float seconds_at(int frame) { return static_cast<float>(frame) / kTakeFps; }

/// Calls `use` with the current take, or if that has no frames, with one frame of its cast at their starts.
template <typename Use>
auto with_frames(const Session& session, const Use& use) {
  if (session.project.take().frames() > 0) return use(session.project.take());
  Take opening = take_of({kTakeFps, {session.transport.pose()}}, {});
  opening.scene = session.project.take().scene;
  for (int slot = 1; slot < session.project.cast_size(); ++slot)
    opening.others.push_back({{kTakeFps, {session.transport.pose(session.project.slot_of(slot))}}, {}, {}});
  return use(opening);
}

const Motion& motion_named(const Take& take, const std::string& actor) {
  return motion_of(take, find_actor(take.scene, actor).value_or(0));
}

bool has_camera_named(const std::vector<SceneCamera>& cameras, const std::string& name) {
  return std::ranges::any_of(cameras,
                             [&](const SceneCamera& camera) { return lowercase(camera.name) == lowercase(name); });
}

/// Puts a key or a cut among others that are in order of time, in place of any on its frame.
template <typename Timed>
void put_in_time(std::vector<Timed>& list, const Timed& timed) {
  std::erase_if(list, [&timed](const Timed& other) { return key_frame(other.at) == key_frame(timed.at); });
  list.insert(std::ranges::upper_bound(list, timed.at, {}, &Timed::at), timed);
}

template <typename Timed>
void move_in_time(std::vector<Timed>& list, std::size_t index, int frame) {
  if (index >= list.size()) return;
  const int least = index > 0 ? key_frame(list[index - 1].at) + 1 : 0;
  const int most = index + 1 < list.size() ? key_frame(list[index + 1].at) - 1 : std::max(frame, least);
  if (least <= most) list[index].at = seconds_at(std::clamp(frame, least, most));
}

/// A cut to the camera that is already shown is none.
void join_cuts(std::vector<CameraCut>& cuts) {
  const auto same_camera = [](const CameraCut& one, const CameraCut& next) { return one.camera == next.camera; };
  cuts.erase(std::unique(cuts.begin(), cuts.end(), same_camera), cuts.end());
  if (!cuts.empty()) cuts.front().at = 0;
}

}  // namespace

Camera view_of(const Session& session, const SceneCamera& camera) {
  const double seconds = (session.transport.frame() + double{session.transport.between()}) / kTakeFps;
  return with_frames(
      session, [&](const Take& take) { return view_through(camera, take, seconds, session.viewfinder.aspect()); });
}

SceneCamera camera_with(const Session& session, const Camera& view, bool follow, const std::string& actor) {
  return with_frames(session, [&](const Take& take) {
    return saved_view(view, follow, motion_named(take, actor), seconds_at(session.transport.frame()),
                      session.viewfinder.aspect());
  });
}

std::optional<std::size_t> camera_key_now(const Session& session) {
  const SceneCamera* chosen = session.viewfinder.camera();
  for (std::size_t key = 0; chosen != nullptr && key < chosen->keys.size(); ++key) {
    if (key_frame(chosen->keys[key].at) == session.transport.frame()) return key;
  }
  return std::nullopt;
}

void add_camera(Session& session, SceneCamera camera) {
  const std::vector<SceneCamera>& cameras = session.project.take().scene.cameras;
  if (cameras.size() >= kMostCameras)
    return session.notifier.notice("A take holds " + std::to_string(kMostCameras) + " cameras at most.");
  for (int number = 1; number == 1 || has_camera_named(cameras, camera.name); ++number)
    camera.name = "Camera " + std::to_string(number);
  change_shots(session, "Add camera", [&camera](Shots& shots) { shots.cameras.push_back(camera); });
  session.viewfinder.look_through(camera.name);
}

void rename_camera(Session& session, const std::string& from, const std::string& to) {
  const bool taken = lowercase(from) != lowercase(to) && has_camera_named(session.project.take().scene.cameras, to);
  if (to.empty() || to.size() > kLongestCameraName || taken)
    return session.notifier.notice("A camera needs a short name of its own.");
  change_shots(session, "Rename camera", [&](Shots& shots) {
    for (SceneCamera& camera : shots.cameras) camera.name = camera.name == from ? to : camera.name;
    for (CameraCut& cut : shots.cuts) cut.camera = cut.camera == from ? to : cut.camera;
  });
  session.viewfinder.look_through(to);
}

void delete_camera(Session& session) {
  const SceneCamera* chosen = session.viewfinder.camera();
  if (chosen == nullptr) return;
  change_shots(session, "Delete camera", [chosen](Shots& shots) {
    std::erase(shots.cameras, *chosen);
    std::erase_if(shots.cuts, [chosen](const CameraCut& cut) { return cut.camera == chosen->name; });
    join_cuts(shots.cuts);
  });
}

void change_camera(Session& session, const std::string& label, const std::function<void(SceneCamera&)>& change,
                   int gesture) {
  const SceneCamera* chosen = session.viewfinder.camera();
  if (chosen == nullptr) return;
  const auto index = chosen - session.project.take().scene.cameras.data();
  change_shots(
      session, label, [&](Shots& shots) { change(shots.cameras[index]); }, gesture);
}

void frame_camera(Session& session, const Camera& view, bool as_key, const std::string& label, int gesture) {
  const auto change = [&](SceneCamera& camera) {
    const SceneCamera now = camera_with(session, view, camera.follow, camera.actor);
    const float lens = std::round(100 * now.focal_length) / 100;  // As it was typed, before it became an angle.
    if (as_key || !camera.keys.empty())
      return put_in_time(camera.keys,
                         CameraKey{seconds_at(session.transport.frame()), now.position, now.look_at, lens});
    camera.position = now.position;
    camera.look_at = now.look_at;
    camera.focal_length = lens;
  };
  if (session.viewfinder.camera() == nullptr) return;
  if (as_key || !session.viewfinder.camera()->keys.empty())
    session.transport.pause();  // Or each frame would get a key.
  change_camera(session, label, change, gesture);
}

void set_camera_follows(Session& session, bool on) {
  change_camera(session, "Change camera", [&](SceneCamera& camera) {
    const auto carry = [&](auto& view, float seconds) {
      const Vec3 actor = with_frames(
          session, [&](const Take& take) { return followed_point(motion_named(take, camera.actor), seconds); });
      for (Vec3* point : {&view.position, &view.look_at}) *point += on ? Vec3(-actor) : actor;
    };
    if (std::exchange(camera.follow, on) == on) return;
    carry(camera, seconds_at(session.transport.frame()));
    for (CameraKey& key : camera.keys) carry(key, key.at);
  });
}

void move_camera_key(Session& session, std::size_t key, int frame, int gesture) {
  change_camera(
      session, "Move camera key", [=](SceneCamera& camera) { move_in_time(camera.keys, key, frame); }, gesture);
}

void delete_camera_key(Session& session) {
  const std::optional<std::size_t> key = camera_key_now(session);
  if (!key) return;
  change_camera(session, "Delete camera key", [index = static_cast<std::ptrdiff_t>(*key)](SceneCamera& camera) {
    const CameraKey gone = camera.keys[index];
    camera.keys.erase(camera.keys.begin() + index);
    if (!camera.keys.empty()) return;
    camera.position = gone.position;
    camera.look_at = gone.look_at;
    camera.focal_length = gone.focal_length;
  });
}

void cut_to(Session& session, const std::string& camera, int frame) {
  change_shots(session, "Cut", [&](Shots& shots) {
    // A first cut in the middle of a take is a cut from some other camera.
    const auto other = std::ranges::find_if(shots.cameras, [&](const SceneCamera& it) { return it.name != camera; });
    if (shots.cuts.empty() && frame > 0 && other != shots.cameras.end()) shots.cuts.push_back({0, other->name});
    put_in_time(shots.cuts, CameraCut{seconds_at(frame), camera});
    join_cuts(shots.cuts);
  });
}

void move_cut(Session& session, std::size_t cut, int frame, int gesture) {
  change_shots(
      session, "Move cut", [=](Shots& shots) { move_in_time(shots.cuts, cut, frame); }, gesture);
}

void delete_cut(Session& session, std::size_t cut) {
  if (cut >= session.project.take().scene.cuts.size()) return;
  change_shots(session, "Delete cut", [cut](Shots& shots) {
    shots.cuts.erase(shots.cuts.begin() + static_cast<std::ptrdiff_t>(cut));
    join_cuts(shots.cuts);
  });
}

}  // namespace understudy
