// What the closed loop is for: open against closed loop on four tasks, under shoves and with the target moved.
// The arguments, if any, are the number of trials in a cell, and "shoves" to leave the moved targets out.

#include <fmt/format.h>

#include <array>

#include "core/base/assets.h"
#include "core/base/random.h"
#include "core/director/stage.h"

namespace understudy {
namespace {

enum class Trouble { Shoves, MovedTarget };

/// All but the last got the task done. One that fell and was slow counts as a fall.
enum Verdict { kClean, kSlow, kAfterFall, kFailed, kVerdictCount };

constexpr float kShove = 45;          // N s.
constexpr int kShoveInterval = 45;    // Frames.
constexpr float kTargetMove = 1;      // Metres.
constexpr int kTargetMoveFrame = 60;  // Of a step.
constexpr int kAllowedFrames = 450;   // For a step. Past this it is slow.
constexpr int kMostFrames = 1200;     // Past this it has failed.

/// One actor, with one target 2 to 4 m away that faces any way.
class Trial {
 public:
  Trial(const std::shared_ptr<const Models>& models, bool closed, Trouble trouble, int seed)
      : random_(seed), trouble_(trouble), stage_(models, {}, parameters_of(closed, seed)) {
    target_ = way() * random_.uniform(2, 4);
  }

  Verdict walks() {
    const bool done = does(deeds::Go{.to = target_});
    return verdict(done && on_floor(now_.pose.root - target_).norm() < 0.3F);
  }

  Verdict strikes() {
    furnish(PropType::Bag);
    const bool done = does(deeds::Strike{.prop = prop_->name, .limb = random_.chance(0.5F) ? kRightWrist : kLeftFoot});
    return verdict(done && greatest_tilt_ > radians(15));
  }

  Verdict sits() {
    furnish(PropType::Sofa);
    const bool done = does(deeds::Sit{prop_->name});
    return verdict(done && on_floor(now_.pose.root - target_).norm() < prop_->size.x() / 2 &&
                   now_.pose.root.y() > prop_->size.y() && now_.pose.root.y() < prop_->size.y() + 0.25F);
  }

  Verdict gets_up() {
    const bool done = does(deeds::GetUp{});
    return verdict(done && now_.pose.root.y() > 0.8F);
  }

 private:
  static Parameters parameters_of(bool closed, int seed) {
    Parameters parameters;
    parameters.set("planner.closed_loop", closed ? 1 : 0);
    parameters.set("planner.seed", seed);
    parameters.set("tracker.assist", 0);
    return parameters;
  }

  Vec3 way() { return at_height(facing(random_.uniform(-kPi, kPi)), 0); }

  void furnish(PropType type) {
    prop_ = default_prop(type);
    prop_->heading = random_.uniform(-kPi, kPi);
    place_prop();
  }

  void place_prop() {
    prop_->position = target_;
    stage_.set_props({*prop_});
  }

  /// Away from the actor, so that a prop is never put on top of it.
  void move_target() {
    const float away = heading_of(on_floor(target_ - now_.pose.root));
    target_ += kTargetMove * at_height(facing(away + random_.uniform(-kPi / 2, kPi / 2)), 0);
    if (prop_) return place_prop();
    stage_.go_to(on_floor(target_));
  }

  [[nodiscard]] Verdict verdict(bool met) const {
    if (!met) return kFailed;
    if (fell_) return kAfterFall;
    return frames_ > kAllowedFrames ? kSlow : kClean;
  }

  /// Whether the step ends as done. It goes on through any fall.
  bool does(const Deed& deed) {
    const Step step(deed);
    stage_.set_queue({step});
    const int shove_phase = random_.below(kShoveInterval);
    fell_ = false;
    for (frames_ = 0; frames_ < kMostFrames && stage_.busy(); ++frames_) {
      if (trouble_ == Trouble::Shoves && frames_ % kShoveInterval == shove_phase) stage_.push(kShove * way());
      if (trouble_ == Trouble::MovedTarget && frames_ == kTargetMoveFrame && step.verb() != Verb::GetUp) move_target();
      now_ = stage_.step();
      fell_ = fell_ || now_.facts.fallen;
      for (const PlacedProp& placed : now_.props) {
        const float upright = (placed.transform.rotation * Vec3::UnitY()).y();
        greatest_tilt_ = std::max(greatest_tilt_, std::acos(std::min(upright, 1.F)));
      }
    }
    return !stage_.busy() && !now_.segments.empty() && now_.segments.back().outcome == Segment::Outcome::Done;
  }

  Random random_;
  Trouble trouble_;
  Stage stage_;
  Vec3 target_;
  std::optional<Prop> prop_;
  Moment now_;
  float greatest_tilt_ = 0;
  int frames_ = 0;  ///< Of the latest step.
  bool fell_ = false;
};

void print_row(const std::shared_ptr<const Models>& models, bool closed, Trouble trouble, int trials) {
  using Counts = std::array<int, kVerdictCount>;
  Counts walked{};
  Counts struck{};
  Counts sat{};
  Counts rose{};
  for (int seed = 0; seed < trials; ++seed) {
    ++walked.at(Trial(models, closed, trouble, seed).walks());
    ++struck.at(Trial(models, closed, trouble, seed).strikes());
    Trial sitting(models, closed, trouble, seed);
    const Verdict verdict = sitting.sits();
    ++sat.at(verdict);
    if (verdict != kFailed) ++rose.at(sitting.gets_up());
  }
  fmt::print("| {} | {} |", trouble == Trouble::Shoves ? "Shoves" : "Target moved", closed ? "closed" : "open");
  for (const Counts& counts : {walked, struck, sat, rose}) fmt::print(" {} |", fmt::join(counts, ", "));
  fmt::print("\n");
  std::fflush(stdout);
}

}  // namespace
}  // namespace understudy

int main(int argc, char** argv) {
  using namespace understudy;
  try {
    const int trials = argc > 1 ? std::stoi(argv[1]) : 100;
    const auto models = load_models(assets_folder());
    fmt::print("Each cell: done cleanly, done slowly, done after a fall, failed.\n\n");
    fmt::print("| Of {} trials | Loop | Walk | Strike | Sit | Get up |\n| --- | --- | --- | --- | --- | --- |\n",
               trials);
    for (const Trouble trouble : {Trouble::Shoves, Trouble::MovedTarget}) {
      for (const bool closed : {false, true}) print_row(models, closed, trouble, trials);
      if (argc > 2 && std::string_view(argv[2]) == "shoves") break;
    }
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 1;
  }
}
