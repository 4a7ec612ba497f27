#include "core/director/track.h"

#include <iomanip>
#include <sstream>

#include "core/director/follower.h"
#include "core/director/stage.h"
#include "core/motion/postures.h"

namespace understudy {
namespace {

std::string to_hundredths(float value) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(2) << value;
  return text.str();
}

std::string seconds_text(int frame) { return to_hundredths(static_cast<float>(frame) / kTakeFps) + " s"; }

std::string what_to_try(const Parameters& parameters) {
  if (parameters.integer("tracker.retakes") == 0) return "try tracker.retakes=16, with tracker.assist=auto";
  if (!parameters.automatic("tracker.assist")) return "try tracker.assist=auto, which lets a stunt wire help";
  return "try slowing it down, or splitting it if it has a cut there or leaves the flat floor";
}

/// A clip has no ground but its own lowest point.
bool is_on_feet(const Anatomy& anatomy, const Pose& pose) {
  const WorldPose world = forward_kinematics(pose);
  return understudy::is_on_feet(world, anatomy.lowest_point(world));
}

/// Writes the take, from a follower's frames and from those in which the director gets the body up.
class Tracking {
 public:
  Tracking(const Models& models, const Motion& motion, const Parameters& parameters, const Progress& progress)
      : models_(models), progress_(progress), follower_(models.policy, motion, parameters), recent_{follower_.first()} {
    take_.parameters = parameters;
    segment_.step.deed = deeds::Act{"track"};
    segment_.step.seconds = static_cast<float>(follower_.last_frame()) / kTakeFps;
    segment_.outcome = Segment::Outcome::Done;
    for (const Seat& seat : follower_.seats()) {
      take_.scene.props.push_back(seat.prop);
      notices.push_back("a seat " + to_hundredths(seat.prop.size.y()) +
                        " m high was put under the actor, who sits at " + seconds_text(seat.sat));
    }
    if (!notices.empty()) segment_.understood = "track, with a seat under the actor where it sits";
  }

  Take run() {
    constexpr float kSettled = 0.6F;  // Retakes that did not help are not tried again until straying is back to this.
    const int tries = take_.parameters.integer("tracker.retakes");
    for (bool hopeful = true; !ended();) {
      push(follower_.after(recent_.back()));
      if (hopeful && tries > 0 && recent_.back().strayed()) {
        follower_.retake(recent_, tries);
        hopeful = !recent_.back().strayed();
      }
      hopeful = hopeful || recent_.back().straying < kSettled;
      if (recent_.back().lost() || follower_.diverged()) recover();
    }
    keep_all_but(0);
    take_.segments = {segment_};
    return std::move(take_);
  }

  std::vector<std::string> notices;

 private:
  [[nodiscard]] const Anatomy& anatomy() const { return models_.policy.anatomy; }
  [[nodiscard]] int now() const { return recent_.back().number; }
  [[nodiscard]] bool ended() const { return now() >= follower_.last_frame(); }

  void push(TrackedFrame frame) {
    constexpr int kProgressInterval = 30;  // Frames.
    keep_all_but(kLongestRewind);
    recent_.push_back(std::move(frame));
    if (now() % kProgressInterval == 1) {
      report_progress(progress_, static_cast<float>(now()) / static_cast<float>(follower_.last_frame()));
    }
  }

  [[nodiscard]] Moment moment_of(const TrackedFrame& frame) const {
    Moment moment{frame.pose, frame.facts, {}, {}};
    for (const Prop& seat : seats_at(follower_.seats(), frame.number)) moment.props.push_back({seat, placement(seat)});
    return moment;
  }

  void keep_all_but(std::size_t frames) {
    for (; recent_.size() > frames; recent_.pop_front()) {
      segment_.last = recent_.front().number;
      if (recent_.front().lost()) fail_at(segment_.last);
      append(take_, moment_of(recent_.front()));
    }
  }

  void fail_at(int frame) {
    if (!segment_.reason.empty()) return;
    segment_.outcome = Segment::Outcome::Failed;
    segment_.reason = "the body lost the motion at frame " + std::to_string(frame) + " (" + seconds_text(frame) +
                      "); " + what_to_try(take_.parameters);
  }

  void recover() {
    constexpr int kRejoinInterval = 30;  // Frames: a motion that is out of reach is not chased without pause.
    fail_at(now());
    if (follower_.diverged()) return;
    if (!is_on_feet(anatomy(), recent_.back().pose) && is_on_feet(anatomy(), follower_.clip_pose(now()))) {
      get_up();
    } else if (now() < rejoined_ + kRejoinInterval) {
      return;
    }
    keep_all_but(1);
    rejoined_ = now();
    recent_.back().falls = {};
    follower_.rejoin(recent_.back());
  }

  /// Lets the fall end, stands up, and waits until the motion is on its feet too.
  void get_up() {
    constexpr int kLongestFall = 45;  // Frames.
    constexpr float kAtRest = 0.25F;  // m/s.
    const int began = now();
    while (!ended() && now() < began + kLongestFall && recent_.back().moment.body.centre_velocity.norm() > kAtRest) {
      push(follower_.after(recent_.back(), true));
    }
    Take past;
    for (const TrackedFrame& frame : recent_) append(past, moment_of(frame));
    // The stage borrows the models, which outlive it.
    Stage stage({std::shared_ptr<const Models>(), &models_}, past, past.frames() - 1, take_.parameters);
    const Step rising(deeds::GetUp{});
    for (bool stands = false; !ended() && !(stands && is_on_feet(anatomy(), follower_.clip_pose(now())));) {
      if (!stands && !stage.busy()) stage.set_queue({rising});
      const Moment moment = stage.step();
      const TrackedFrame& before = recent_.back();
      TrackedFrame frame{now() + 1, moment.pose, moment.facts, before.moment};
      frame.moment.body = state_between(anatomy(), before.pose, frame.pose, frame.pose, 1 / kTakeFps);
      frame.moment.tracker.relax();
      stands = stands_tall(frame.moment.body.world, 0);
      frame.facts.fallen = !stands && (before.facts.fallen || moment.facts.fallen);
      push(std::move(frame));
    }
  }

  const Models& models_;
  const Progress& progress_;
  Follower follower_;
  TrackedFrames recent_;  ///< The frames that a retake may yet replace.
  Take take_;
  Segment segment_;
  int rejoined_ = -kLongestRewind;
};

}  // namespace

Take track(const Models& models, const Motion& motion, const Parameters& parameters, const Progress& progress,
           std::vector<std::string>* notices) {
  Tracking tracking(models, motion, parameters, progress);
  if (notices != nullptr) notices->insert(notices->end(), tracking.notices.begin(), tracking.notices.end());
  return tracking.run();
}

}  // namespace understudy
