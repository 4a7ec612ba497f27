#pragma once

#include <map>

#include "core/retarget/cast.h"
#include "core/scene/limits.h"
#include "ui/session/history.h"
#include "ui/session/rest_watch.h"
#include "ui/session/stage_thread.h"

namespace understudy {

/// Frames, both inclusive.
struct FrameRange {
  int first = 0;
  int last = 0;
};

/// Other performances of one segment, for the user to pick from.
struct Draws {
  int segment = -1;
  std::vector<int> seeds;
  std::vector<Motion> motions;  ///< Each from the segment's first frame.
  bool side_by_side = true;
};

/// What pictures and videos are taken with.
struct Viewfinder {
  std::string camera;                  ///< One of the take's; the viewport's own if it has none of this name.
  std::array<int, 2> size{1280, 720};  ///< Pixels.
  float rate = kTakeFps;               ///< Frames a second of exports, in which the window counts frames.
  bool cuts = false;                   ///< The take's cuts, if it has any, choose the camera.

  /// The number that a frame of the take has at that rate.
  [[nodiscard]] int counted(int frame) const { return static_cast<int>(std::lround(frame * double{rate} / kTakeFps)); }
  [[nodiscard]] float aspect() const { return static_cast<float>(size[0]) / static_cast<float>(size[1]); }
};

struct Playback {
  float speed = 1;    ///< Times real time.
  bool loop = false;  ///< The whole take. A range always loops.
};

/// An open project, its playhead, and the simulation that records into its current take. It knows nothing of Qt:
/// widgets call it, and watch it for changes.
///
/// The actor who is directed has changed places with the first in the current take, so that whatever works on a take's
/// own members works on that actor. Actors' numbers here are still those of the cast's own order.
class Session {
 public:
  enum class Transport { Paused, Playing, Recording };
  enum Change : unsigned {
    kFrame = 1,      ///< The playhead, the range, or what is drawn.
    kTransport = 2,  ///< Also divergence and autoplay.
    kTakes = 4,      ///< Also keys, the path, cameras, and which segment or joint is selected.
    kProps = 8,      ///< Also which is selected.
    kQueue = 16,
    kParameters = 32,
    kDocument = 64,  ///< The path, the history, whether it is saved.
    kEverything = 127,
  };

  /// Opens an empty room, and waits for the first order.
  Session(std::shared_ptr<const Models> models, const Parameters& parameters);

  /// Calls `watcher` now, and after each of the given changes.
  void watch(unsigned changes, std::function<void()> watcher);
  void on_notice(std::function<void(const std::string&)> listener) { listener_ = std::move(listener); }
  void forget_watchers();
  void notice(const std::string& text) const;

  /// Replaces the project. `path` is where it is saved, or empty. A take with a script and no frames starts to
  /// record.
  void open(Project project, std::filesystem::path path);
  void mark_saved(std::filesystem::path path);
  void mark_modified();
  [[nodiscard]] const Project& project() const { return project_; }
  /// The project as it is saved, with every cast in its own order.
  [[nodiscard]] Project document() const;
  [[nodiscard]] const Take& take() const { return project_.takes[project_.current]; }
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Frames in which the actor has nothing to do are not counted as work.
  [[nodiscard]] bool modified() const { return modified_; }
  [[nodiscard]] int revision() const { return revision_; }
  [[nodiscard]] const std::shared_ptr<const Models>& models() const { return models_; }

  void apply(Edit edit);
  /// Changes the current take in place, but for its frames, as an edit that can be undone. Recording stops. Within one
  /// gesture, each change starts from the take as it was before the first.
  void change_take(const std::string& label, const std::function<void(Take&)>& change, int gesture = 0);
  /// Changes the props from now on, while recording. Undo goes back to this moment.
  void change_props_live(std::vector<Prop> props, const std::string& label, int gesture);
  void undo();
  void redo();
  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] int new_gesture() { return ++gestures_; }

  /// Lets wall time pass.
  void tick(double seconds);
  void seek(int frame);
  void pause();
  /// Plays the range over and over, or else the take to its end. At the end of a take whose actor has more to do, or
  /// in one with no frames, records on.
  void play();
  /// Goes on from the playhead. Later frames are dropped, and the rest of a cast do their later steps afresh. Undo goes
  /// back to the take as it is now. Recording stops by itself once what was ordered is done.
  void record();
  void set_range(std::optional<FrameRange> range);
  void set_playback(Playback playback) { playback_ = playback; }
  [[nodiscard]] const Playback& playback() const { return playback_; }
  /// How far slow playback has got toward the next frame, from 0 to 1.
  [[nodiscard]] float between() const { return transport_ == Transport::Playing ? between_ : 0; }
  [[nodiscard]] Transport transport() const { return transport_; }
  [[nodiscard]] int frame() const { return frame_; }
  [[nodiscard]] int last_frame() const { return std::max(take().frames() - 1, 0); }
  [[nodiscard]] const std::optional<FrameRange>& range() const { return range_; }
  [[nodiscard]] Pose pose(int actor) const;
  [[nodiscard]] Pose pose() const { return pose(actor_); }
  [[nodiscard]] std::vector<PlacedProp> props() const;

  /// Records from the playhead, with a command for the stage, as one edit that can be undone.
  void direct(StageThread::Command command, int gesture = 0);
  /// If set, an order at an earlier frame is handed here while other actors have more to do, so that they keep their
  /// motion. It is to perform the steps in place of all that the directed actor does from that frame on.
  std::function<void(int, const std::function<std::vector<Step>()>&)> perform_instead;
  void shove(const Vec3& impulse);
  /// Draws a joint toward a point until `let_go`. The call that `begins` a pull is the undo step.
  void pull(Joint joint, const Vec3& point, bool begins);
  void let_go();
  /// Records the actor going in a direction over the floor, until that is unset or recording stops.
  void steer(const std::optional<Vec2>& direction);
  /// Changes the queue without starting to record.
  void edit_queue(const std::function<void(std::vector<Step>&)>& change);
  void set_autoplay(bool on);
  void set_parameter(std::string_view key, double value);
  /// Whether a stage stands ready at the take's end.
  [[nodiscard]] bool live() const { return live_; }
  [[nodiscard]] bool autoplay() const { return autoplay_; }
  [[nodiscard]] const StageStatus& status(int actor) const { return statuses_[actor]; }
  [[nodiscard]] const StageStatus& status() const { return status(actor_); }
  /// Simulated seconds for each second of computing, lately; 0 before any.
  [[nodiscard]] double real_time_factor() const { return busy_seconds_ > 0 ? 1 / (kTakeFps * busy_seconds_) : 0; }

  void show_take(int index);
  /// Draws another take as a ghost; -1 for none.
  void compare_with(int index);
  /// Chooses who is directed.
  void select_actor(int actor);
  void select_prop(std::string name);
  /// By its index in the take; -1 for none.
  void select_segment(int index);
  void select_joint(Joint joint);
  /// They last until the take changes.
  void show_draws(Draws draws);
  void set_viewfinder(Viewfinder viewfinder);
  /// One of the take's cameras, or with no name the viewport's own.
  void look_through(std::string camera);
  void follow_cuts();
  /// `file` and `bones` are how the project finds the character again.
  void set_cast(Cast cast, std::string file, PerJoint<std::string> bones);
  /// Reads a character for an actor to have. Throws InputError.
  void load_character(const std::string& file) const;
  [[nodiscard]] int actor() const { return actor_; }
  [[nodiscard]] int cast_size() const { return 1 + static_cast<int>(take().scene.others.size()); }
  /// An actor's number in take(), and the other way round.
  [[nodiscard]] int slot_of(int actor) const { return actor == actor_ ? 0 : actor == 0 ? actor_ : actor; }
  [[nodiscard]] int compared() const { return compared_; }
  [[nodiscard]] const std::string& selected_prop() const { return selected_prop_; }
  [[nodiscard]] int selected_segment() const {
    return selected_segment_ < std::ssize(take().segments) ? selected_segment_ : -1;
  }
  [[nodiscard]] Joint selected_joint() const { return selected_joint_; }
  [[nodiscard]] const Draws& draws() const { return draws_; }
  [[nodiscard]] const Viewfinder& viewfinder() const { return viewfinder_; }
  /// The take's camera that the viewfinder names, or null.
  [[nodiscard]] const SceneCamera* chosen_camera() const;
  /// The project's character, which stands for each actor who has none of its own.
  [[nodiscard]] const Cast& cast() const { return cast_; }
  /// The file that an actor is drawn from; empty for the default body.
  [[nodiscard]] const std::string& character_of(int actor) const;
  /// If its character cannot be read, that leaves a notice, and the default body stands in.
  [[nodiscard]] const Performer& performer(int actor) const;
  [[nodiscard]] const Performer& performer() const { return performer(actor_); }

 private:
  Take& own_take() { return project_.takes[project_.current]; }
  void notify(unsigned changes) const;
  void set_transport(Transport transport);
  void exchange(Edit& edit);
  void bring_first(int actor);
  /// Runs `change` with every cast in its own order, and then directs the actor of the same name, if there is one.
  void with_casts_in_order(const std::function<void()>& change);
  [[nodiscard]] bool has_orders() const;
  void record_over(int gesture);
  void checkpoint(const std::string& label, int gesture);
  void record_with(std::vector<StageThread::Command> commands, const std::string& label, int gesture);
  void attach_stage(std::vector<StageThread::Command> commands);
  void detach_stage();
  /// Puts the transport in order once the current take is another, or has other frames.
  void settle();
  void play_due_frames();
  void record_due_frames();

  std::shared_ptr<const Models> models_;
  Project project_;
  std::filesystem::path path_;
  Cast cast_;
  mutable std::map<std::string, Performer> characters_;  ///< The actors' own, by file, read when first drawn.
  int actor_ = 0;
  History history_;
  int gestures_ = 0;
  int revision_ = 0;
  bool modified_ = false;

  Transport transport_ = Transport::Paused;
  int frame_ = 0;
  double frames_due_ = 0;
  Playback playback_;
  float between_ = 0;
  std::optional<FrameRange> range_;
  int compared_ = -1;
  std::string selected_prop_;
  int selected_segment_ = -1;
  Joint selected_joint_ = kRightWrist;
  Draws draws_;
  Viewfinder viewfinder_;

  StageThread stage_;
  std::array<StageStatus, kMostActors> statuses_;
  double lead_ = 0;  ///< Frames that the simulation runs ahead.
  double busy_seconds_ = 0;
  bool live_ = false;
  bool autoplay_ = false;
  bool steering_ = false;
  RestWatch rest_;

  std::vector<std::pair<unsigned, std::function<void()>>> watchers_;
  std::function<void(const std::string&)> listener_;
};

/// A project of one take that is yet to be recorded.
[[nodiscard]] Project project_of(Scene scene, const Parameters& parameters);

/// A take that was made from a session's while `directed` was, with its cast back in its own order.
[[nodiscard]] Take in_cast_order(Take take, int directed);

/// The descriptions of the props that exist at a frame, without thrown balls.
[[nodiscard]] std::vector<Prop> room_at(const Take& take, int frame);

}  // namespace understudy
