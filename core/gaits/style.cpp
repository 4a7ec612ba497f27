#include "core/gaits/style.h"

#include <algorithm>

#include "core/acting/edits.h"
#include "core/acting/repertoire.h"
#include "core/base/error.h"

namespace understudy {
namespace {

/// Three times round, so that every step of the loop is there whole.
Motion laps_of(Line line) {
  line.cycle.col(kTurnRate).array() -= line.cycle.col(kTurnRate).mean();
  return motion_of(line, 3 * static_cast<int>(line.cycle.rows()) + 1);
}

Motion rewound(Motion motion) {
  std::ranges::reverse(motion.poses);
  return motion;
}

class Stylist {
 public:
  Stylist(const std::string& phrase, Repertoire& repertoire, std::uint64_t seed)
      : phrase_(trimmed(phrase)), repertoire_(repertoire), seed_(seed) {}

  GaitStyle style() {
    const Motion walk = laps_of(plain("walk")->performance().line);
    out_.walk = gait_from("walk", walk, 0);
    out_.walk_back = gait_from("walk backward", rewound(walk), kPi);
    out_.run = gait_from("run", laps_of(plain("run at a steady pace")->performance().line), 0);
    out_.run_back = gait_from("run backward", laps_of(plain("run backward")->performance().line), kPi);
    const std::shared_ptr<const GaitLoop> side = plain("sidestep steadily to the left");
    const Motion aside = laps_of(side->performance().line);
    out_.step_left = gait_from("sidestep left", side->bearing() > 0 ? aside : mirrored(aside), kPi / 2);
    out_.step_right = gait_from("sidestep right", side->bearing() > 0 ? mirrored(aside) : aside, -kPi / 2);
    out_.plain = out_.walk.cycle;
    out_.plain_back = out_.walk_back.cycle;
    // Another person was captured stepping sideways, and the set is to be of one.
    for (StepCycle* step : {&out_.step_left.cycle, &out_.step_right.cycle}) {
      Carriage alike;
      alike.plain = mean_of(step->body);
      alike.styled = mean_of(out_.plain.body);
      *step = carried(std::move(*step), alike);
    }
    out_.understood = "walk";
    if (!phrase_.empty()) read_phrase();
    return std::move(out_);
  }

 private:
  std::shared_ptr<const GaitLoop> plain(const std::string& words) {
    std::shared_ptr<const GaitLoop> loop = repertoire_.loop(words, seed_);
    if (!loop) throw InputError("a locomotion set needs " + in_quotes(words) + " to be a gait, and it is not");
    return loop;
  }

  static GaitStyle::Gait gait_from(const std::string& words, const Motion& motion, float bearing) {
    std::optional<StepCycle> cycle = step_cycle_of(motion, bearing);
    if (!cycle) throw InputError("a locomotion set needs the feet to take turns in " + in_quotes(words));
    return {words, std::move(*cycle)};
  }

  void tell(const std::string& what) { out_.notices.push_back(in_quotes(phrase_) + ": " + what); }

  std::shared_ptr<const Act> act_of(const std::string& words) { return repertoire_.act(words, {seed_}); }

  /// The words that best ask for the phrase as a gait, or else as something to hold.
  std::string wording() {
    const std::shared_ptr<const Act> bare = act_of(phrase_);
    if (bare->notices.empty() && bare->phases.front().is_gait()) return phrase_;
    const MannerReading manner = read_manner(phrase_, repertoire_.matcher());
    if (bare->phases.size() == 1 && manner.gait && manner.unmet.empty() && repertoire_.walk_in(phrase_, seed_) &&
        repertoire_.reading(phrase_).phases.front().layers.empty())
      return manner.gait->wording;
    if (bare->phases.front().is_gait()) return phrase_;
    const std::string walking = "walk " + phrase_;
    const std::shared_ptr<const Act> walked = act_of(walking);
    const bool whole = walked->notices.empty() && walked->phases.size() == 1;
    return walked->phases.front().is_gait() && (whole || !bare->notices.empty()) ? walking : phrase_;
  }

  void read_phrase() {
    const std::string words = wording();
    const std::shared_ptr<const Act> act = act_of(words);
    const Performance& asked = act->phases.front();
    out_.notices = act->notices;
    out_.understood = asked.understood;
    if (act->phases.size() > 1)
      tell("a set has one style, so all after " + in_quotes(asked.understood) + " is left out.");
    if (asked.steps || asked.metres || asked.seconds || asked.veer != 0 ||
        repertoire_.reading(words).phases.front().main.manner.circling)
      tell("a set's clips have their own lengths and directions, so those asked for are left out.");
    if (asked.is_gait()) {
      take_gait(words, asked);
    } else if (!asked.upper.empty()) {
      return hold(asked.upper);
    } else if (!asked.line.ends() && !asked.traits.grounded && !asked.traits.jumps()) {
      hold_poses(motion_of({{}, asked.line.cycle}, static_cast<int>(asked.line.cycle.rows())).poses);
    } else {
      tell("this is no way of going or standing on two feet, so the set is plain.");
    }
    if (!asked.layers.empty()) hold(asked.layers);
  }

  void take_gait(const std::string& words, const Performance& asked) {
    constexpr float kSlowestRun = 1.7F;  // m/s.
    const GaitLoop loop(asked);
    Motion motion = laps_of(asked.line);
    if (std::abs(loop.bearing()) > 3 * kPi / 4) motion = rewound(std::move(motion));
    const bool upright = !loop.low() && std::abs(std::sin(loop.bearing())) < std::sin(kPi / 4);
    const std::optional<StepCycle> cycle = upright ? step_cycle_of(motion, 0) : std::nullopt;
    if (!cycle && loop.low()) return tell("a set is made on two feet, so it is plain.");
    if (!cycle) {
      tell("its feet do not pass each other in turn, so the set takes only its posture.");
      return wear(carriage_of(motion.poses));
    }
    const bool runs = cycle->flies() && cycle->speed() > kSlowestRun;
    GaitStyle::Gait& own = runs ? out_.run : out_.walk;
    wear(carriage_between(own.cycle, *cycle));
    own = {words, *cycle};
    if (runs) return;
    // Walking backward is very nearly walking played backward, which keeps all of a style. Running is not.
    if (std::optional<StepCycle> back = step_cycle_of(rewound(motion), kPi)) out_.walk_back.cycle = std::move(*back);
  }

  void hold(const std::vector<Layer>& layers) {
    constexpr double kFadedIn = 16;  // Frames.
    double frame = kFadedIn;
    for (const Layer& layer : layers) {
      if (!layer.line.ends()) frame = std::max(frame, kFadedIn + layer.line.lead_frames());
    }
    Example example;
    lay_over(example, layers, frame, standing_pose());
    hold_poses(decode_features(example.frames.topRows(kPlanFps), {}).poses);
  }

  void hold_poses(const std::vector<Pose>& poses) {
    constexpr float kStillHand = 0.2F;  // Metres.
    std::array<Eigen::AlignedBox3f, 2> hands;
    for (const Pose& pose : poses) {
      for (const int side : {0, 1})
        hands[side].extend(forward_kinematics(pose).positions[kLeftWrist + side] - pose.root);
    }
    if (std::max(hands[0].diagonal().norm(), hands[1].diagonal().norm()) > kStillHand)
      tell("a cycle is too short for what the arms do, so they hold its mean pose.");
    wear(carriage_of(poses));
  }

  void wear(const Carriage& carriage) {
    for (GaitStyle::Gait* gait :
         {&out_.walk, &out_.walk_back, &out_.step_left, &out_.step_right, &out_.run, &out_.run_back})
      gait->cycle = carried(std::move(gait->cycle), carriage);
    out_.carriages.push_back(carriage);
  }

  std::string phrase_;
  Repertoire& repertoire_;
  std::uint64_t seed_;
  GaitStyle out_;
};

}  // namespace

GaitStyle gait_style(const std::string& phrase, Repertoire& repertoire, std::uint64_t seed) {
  return Stylist(phrase, repertoire, seed).style();
}

}  // namespace understudy
