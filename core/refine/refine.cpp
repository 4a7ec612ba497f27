#include "core/refine/refine.h"

#include <algorithm>
#include <iomanip>
#include <limits>
#include <sstream>
#include <utility>

#include "core/director/models.h"
#include "core/refine/fade.h"
#include "core/refine/simulate.h"
#include "core/scene/navigation.h"
#include "core/take/edit.h"
#include "core/take/parts.h"
#include "core/take/posing.h"

namespace understudy {
namespace {

void check_key_times(const Take& take) {
  const auto check = [&take](float at, const std::string& what) {
    if (at >= 0 && at < take.motion.seconds() + 0.5 / kTakeFps) return;
    std::ostringstream message;
    message << what << " at " << at << " s is outside the take's time, 0 to " << take.motion.seconds() << " s";
    throw InputError(message.str());
  };
  for (const Key& key : take.scene.keys) check(key.at, "the key on " + std::string(joint_name(key.joint)));
  for (const PoseKey& key : take.scene.poses) check(key.at, "the pose key");
}

/// Makes a draft begin in the pose that is keyed at time 0.
void open_in_keyed_pose(Take& draft) {
  constexpr float kSamePose = 0.005F;  // Metres.
  std::vector<PoseKey> opening = draft.scene.poses;
  std::erase_if(opening, [&](const PoseKey& key) {
    return key_frame(key.at) > 0 || pose_miss(draft.motion.poses[0], key) < kSamePose;
  });
  bend_through(draft.motion, opening);
}

/// Goes on from a take's last frame with these steps, as `perform` would have.
void perform_after(const std::shared_ptr<const Models>& models, Take& take, std::span<const Step> steps,
                   const Replay& replay, const Progress& progress) {
  constexpr int kSecond = static_cast<int>(kTakeFps);
  constexpr int kLongestStep = 600 * kSecond;
  Stage stage(models, take, take.frames() - 1, take.parameters, true, replay);
  stage.set_queue({steps.begin(), steps.end()});
  const auto record = [&] {
    report_progress(progress, 1);
    for (const Push& push : take.scene.pushes) {
      if (std::lround(push.at * kTakeFps) == take.frames() - 1) stage.push(push.impulse);
    }
    append(take, stage.step());
  };
  for (record(); stage.busy(); record()) {
    Segment& running = take.segments.back();
    if (!running.step.seconds && running.last - running.first > kLongestStep) stage.set_queue({});
  }
  for (int frame = 0; take.segments.back().step.verb() != Verb::Act && frame < kSecond; ++frame) record();
}

/// Makes a new take of a draft, from first frame to last, out of new stretches and the draft's own frames.
class Reshoot {
 public:
  /// The frames up to `first` are the draft's. Progress runs from there to `last`.
  Reshoot(const Models& models, const Take& draft, int first, int last, const Parameters& parameters, bool physics,
          const Progress& progress)
      : settings_(parameters),
        repertoire_(models.repertoire()),
        rehearsal_{&models.policy, &parameters, physics},
        progress_(progress),
        first_(first),
        last_(last),
        path_(draft.scene.path),
        take_(draft) {
    truncate(take_, first);
    take_.parameters = parameters;
  }

  /// Whether keys or the path call for a stretch to change.
  [[nodiscard]] bool is_directed(const Take& draft, const Stretch& stretch) const {
    return has_keys(draft, stretch) || (!stretch.task && !path_.empty());
  }

  /// Gives false, and leaves the stretch to the draft, if the body cannot perform anything like what is asked.
  bool redo(const Take& draft, const Stretch& stretch, bool fixed_end) {
    const bool directed = is_directed(draft, stretch);
    if (stretch.task && !directed) return true;
    const std::vector<Vec2> path = stretch.task ? std::vector<Vec2>() : std::exchange(path_, {});
    keep_up_to(draft, stretch.first);
    for (const float ambition : {1.F, 0.5F}) {
      if (perform_request(request_for(draft, stretch, fixed_end, path, ambition))) return true;
      truncate(take_, stretch.first);
      if (!has_keys(draft, stretch)) break;
    }
    return false;
  }

  /// The take so far, made up to frame `last` with the draft's frames.
  [[nodiscard]] Take up_to(const Take& draft, int last) {
    keep_up_to(draft, last);
    Take take = take_;
    take.segments = draft.segments;
    std::erase_if(take.segments, [last](const Segment& segment) { return segment.last > last; });
    return take;
  }

  /// Never falls back, though a stretch may be begun again.
  [[nodiscard]] Progress progress_over(int from, int to) {
    return [this, from, to](float share) {
      const float frames = static_cast<float>(from - first_) + share * static_cast<float>(to - from);
      reported_ = std::clamp(frames / static_cast<float>(last_ - first_), reported_, 1.F);
      return !progress_ || progress_(reported_);
    };
  }

 private:
  static bool has_keys(const Take& draft, const Stretch& stretch) {
    return !keys_in(draft, stretch).empty() || !poses_in(draft, stretch).empty();
  }

  void keep_up_to(const Take& draft, int last) {
    for (int frame = take_.frames(); frame <= last; ++frame) {
      append(take_, {draft.motion.poses[frame], draft.facts[frame], props_at(draft, frame), {}});
    }
  }

  bool perform_request(const RefineRequest& request) {
    while (take_.frames() <= request.stretch.last) {
      const Passage passage = next_passage(request, take_);
      const auto moments =
          simulate(passage, settings_, repertoire_, rehearsal_, progress_over(passage.first, passage.last));
      if (moments.empty()) return false;
      for (const Moment& moment : moments) append(take_, moment);
    }
    return true;
  }

  RefineSettings settings_;
  Repertoire repertoire_;
  Rehearsal rehearsal_;
  const Progress& progress_;
  int first_;
  int last_;
  float reported_ = 0;
  std::vector<Vec2> path_;  ///< Until a stretch has taken it.
  Take take_;
};

}  // namespace

Take refine(const std::shared_ptr<const Models>& models, const Take& take, int first, int last,
            const Parameters& parameters, const Progress& progress) {
  if (first < 0 || first >= last || last >= take.frames()) {
    throw InputError("frames " + std::to_string(first) + " to " + std::to_string(last) + " are no range of the take");
  }
  Take draft = at_take_rate(take);
  check_key_times(draft);
  if (first == 0) open_in_keyed_pose(draft);
  const int end = draft.frames() - 1;
  const auto at_rate = [&](int frame) { return std::min<int>(end, std::lround(frame * kTakeFps / take.motion.fps)); };
  Reshoot reshoot(*models, draft, at_rate(first), at_rate(last), parameters, true, progress);
  for (const Stretch& stretch : stretches_of(draft, at_rate(first), at_rate(last))) {
    reshoot.redo(draft, stretch, stretch.last < end);
  }
  report_progress(progress, 1);
  Take refined = reshoot.up_to(draft, end);
  restore_parts(refined, draft, rest_of_cast(draft));
  return refined;
}

Take refine(const std::shared_ptr<const Models>& models, const Scene& scene, const Parameters& parameters,
            const PerformOptions& options, const Progress& progress) {
  const Take performed = perform(models, scene, parameters, options);
  const Replay replay{&performed, rest_of_cast(performed)};
  Take draft = performed;
  const auto failed = [](const Segment& segment) { return segment.outcome == Segment::Outcome::Failed; };
  // A failed step cuts the take short, and is the thing to report.
  if (std::ranges::none_of(draft.segments, failed)) check_key_times(draft);

  Reshoot reshoot(*models, draft, 0, draft.frames() - 1, parameters, options.physics, progress);
  for (int done = 0;;) {
    const std::vector<Stretch> stretches = stretches_of(draft, done, draft.frames() - 1);
    if (stretches.empty()) break;
    const Stretch& stretch = stretches.front();
    done = stretch.last;
    // Keys may lead the actor somewhere new. The steps after them are then performed afresh from there.
    const auto next = std::ranges::find(draft.segments, done, &Segment::first);
    const bool open = options.physics && next != draft.segments.end() && reshoot.is_directed(draft, stretch);
    const bool redone = reshoot.redo(draft, stretch, !open && done < draft.frames() - 1);
    if (!redone && options.on_notice) {
      options.on_notice("frames " + std::to_string(stretch.first) + " to " + std::to_string(done) +
                        " are left as first performed: the body could not follow any refined plan");
    }
    if (!redone || !open) continue;
    const std::vector<Step> rest(draft.scene.script.begin() + (next - draft.segments.begin()),
                                 draft.scene.script.end());
    draft = reshoot.up_to(draft, done);
    draft.segments.resize(draft.scene.script.size() - rest.size());
    perform_after(models, draft, rest, replay, reshoot.progress_over(done, done));
  }
  report_progress(progress, 1);
  Take refined = reshoot.up_to(draft, draft.frames() - 1);
  restore_parts(refined, performed, replay.actors);
  return refined;
}

std::vector<float> key_misses(const Take& take) {
  std::vector<float> misses;
  misses.reserve(take.scene.keys.size());
  for (const Key& key : take.scene.keys) {
    misses.push_back(miss_of(take.motion, {key.joint, key.at, key.position, false, {}}).norm());
  }
  return misses;
}

std::vector<std::string> missed_directions(const Take& take) {
  constexpr float kNoticeableMiss = 0.1F;  // Metres.
  constexpr float kOffThePath = 0.4F;
  std::vector<std::string> notices;
  const auto tell = [&notices](const std::string& what, std::optional<float> at, float miss) {
    std::ostringstream text;
    text << what;
    if (at) text << " at " << *at << " s";
    text << " is missed by " << std::fixed << std::setprecision(2) << miss << " m";
    notices.push_back(text.str());
  };
  const std::vector<float> misses = key_misses(take);
  for (std::size_t i = 0; i < misses.size(); ++i) {
    const Key& key = take.scene.keys[i];
    if (misses[i] >= kNoticeableMiss) tell("the key on " + std::string(joint_name(key.joint)), key.at, misses[i]);
  }
  for (const PoseKey& key : take.scene.poses) {
    const float miss = pose_miss(sample(take.motion, key.at), key);
    if (miss >= kNoticeableMiss) tell("the pose key", key.at, miss);
  }
  float farthest = 0;
  for (const Vec2& point : take.scene.path) {
    float nearest = std::numeric_limits<float>::max();
    for (const Pose& pose : take.motion.poses) nearest = std::min(nearest, (on_floor(pose.root) - point).norm());
    farthest = std::max(farthest, nearest);
  }
  if (farthest > kOffThePath) {
    tell("a part of the path", std::nullopt, farthest);
    notices.back() += "; the walk may need more time";
  }
  return notices;
}

std::optional<Cut> cut_for_path(const Take& take) {
  constexpr float kStroll = 1;           // m/s, for an actor that was slower or stood.
  constexpr float kStartAndStop = 1.2F;  // Seconds.
  constexpr float kWorthAdding = 0.5F;
  constexpr float kLongestWalk = 600;
  const std::vector<Stretch> stretches = stretches_of(take, 0, take.frames() - 1);
  const auto walk = std::ranges::find(stretches, false, &Stretch::task);
  if (take.scene.path.empty() || walk == stretches.end()) return std::nullopt;
  const auto place = [&take](int frame) { return on_floor(take.motion.poses[frame].root); };
  std::vector<Vec2> route{place(walk->first)};
  route.insert(route.end(), take.scene.path.begin(), take.scene.path.end());
  const int second = key_frame(1.F);
  float pace = kStroll;
  for (int frame = walk->first; frame + second <= walk->last; ++frame)
    pace = std::max(pace, (place(frame + second) - place(frame)).norm());
  const float lacking =
      route_length(route) / pace + kStartAndStop - static_cast<float>(walk->last - walk->first) / kTakeFps;
  if (lacking < kWorthAdding) return std::nullopt;

  Cut cut = cut_of(take);
  Piece* longest = nullptr;
  for (Piece& piece : cut.pieces) {
    if (piece.segment.first < walk->first || piece.segment.last > walk->last || !has_length(piece)) continue;
    if (longest == nullptr || std::pair(!piece.idle, piece.frames()) > std::pair(!longest->idle, longest->frames()))
      longest = &piece;
  }
  if (longest == nullptr) return std::nullopt;
  lengthen(*longest, std::min(lacking, kLongestWalk));
  return cut;
}

}  // namespace understudy
