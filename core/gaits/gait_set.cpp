#include "core/gaits/gait_set.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/gaits/passages.h"
#include "core/gaits/ring.h"
#include "core/gaits/standing.h"
#include "core/gaits/stepping.h"
#include "core/io/json.h"

namespace understudy {
namespace {

constexpr float kClipsInASet = 26;

double to_thousandths(double value) { return std::round(1000 * value) / 1000 + 0.0; }

/// The seconds at which a foot lands, or lifts: its first frame down, or its last.
Json times_of(const Draft& draft, int side, bool landing) {
  const int last = draft.motion.frames() - 1;
  const auto down = [&](int frame) {
    return draft.soles[draft.loops ? (frame + last) % last : std::clamp(frame, 0, last)][side].lift < 1e-4F;
  };
  Json times = Json::list();
  for (int frame = 0; frame < last + (draft.loops ? 0 : 1); ++frame) {
    if (down(frame) && !down(landing ? frame - 1 : frame + 1))
      times.push(to_thousandths(frame / static_cast<double>(draft.motion.fps)));
  }
  return times;
}

Json row_of(const std::string& name, const Draft& draft, float enlargement) {
  constexpr float kNoTravel = 0.1F;  // Metres.
  const Motion& motion = draft.motion;
  Vec2 travel = on_floor(motion.poses.back().root - motion.poses.front().root);
  if (travel.norm() < kNoTravel) travel.setZero();
  const float metres = travel.norm() / enlargement;
  const float direction = std::round(degrees(heading_of(travel)));
  const float turn = degrees(wrapped(heading_of(motion.poses.back()) - heading_of(motion.poses.front())));
  const auto feet = [&draft](bool landing) {
    return Json::object({{"left", times_of(draft, 0, landing)}, {"right", times_of(draft, 1, landing)}});
  };
  return Json::object({{"name", name},
                       {"seconds", to_thousandths(motion.seconds())},
                       {"loops", draft.loops},
                       {"speed", to_thousandths(metres / motion.seconds())},
                       {"distance", to_thousandths(metres)},
                       {"direction", metres > 0 ? Json(to_thousandths(direction == -180 ? 180 : direction)) : Json()},
                       {"turn", name.starts_with("turn") ? std::round(turn) : 0.F},
                       {"footfalls", feet(true)},
                       {"lifts", feet(false)}});
}

/// In the actor's metres a second.
float speed_for(std::string_view gait, std::optional<float> asked, float own, const SpeedRange& range,
                float enlargement, std::vector<std::string>& notices) {
  const float wanted = asked ? *asked * enlargement : own;
  const float speed = std::clamp(wanted, range.least, range.most);
  if (asked && std::abs(speed / wanted - 1) > 0.01F) {
    notices.push_back(fmt::format("legs of this length cannot {0} at {1:g} m/s, so they {0} at {2:.2f}", gait, *asked,
                                  speed / enlargement));
  }
  return speed;
}

}  // namespace

GaitSet gait_set(const GaitRequest& request, Repertoire& repertoire, const Progress& progress) {
  const GaitStyle style = gait_style(request.style, repertoire, request.seed);
  const Rendition render{repertoire, request.seed, request.fps};
  GaitSet set{{}, {}, style.notices};
  Json rows = Json::list();
  const auto add = [&](const std::string& name, const Draft& draft) {
    set.takes.push_back(take_of(draft.motion, name));
    rows.push(row_of(name, draft, request.enlargement));
    report_progress(progress, static_cast<float>(set.takes.size()) / kClipsInASet);
  };

  const Draft idle = idle_of(style, render);
  const Pose& rest = idle.motion.poses.front();
  add("idle", idle);
  for (const bool runs : {false, true}) {
    const std::string gait = runs ? "run" : "walk";
    const float speed =
        speed_for(gait, runs ? request.run : request.walk, (runs ? style.run : style.walk).cycle.speed(),
                  runs ? kRunSpeeds : kWalkSpeeds, request.enlargement, set.notices);
    const std::vector<Spoke> ring = ring_of(style, runs, speed, request.fps);
    const std::size_t forward = set.takes.size();
    for (const Spoke& spoke : ring) {
      Draft draft = stepped(spoke.gait.cycle, steadily(spoke.gait.cycle), request.fps);
      draft.loops = true;
      add(fmt::format("{}_{}", gait, spoke.name), render(std::move(draft), spoke.gait.words));
    }
    const Pose entry = set.takes[forward].motion.poses.front();
    add(gait + "_start", start_of(ring.front().gait, rest, entry, render));
    add(gait + "_stop", stop_of(ring.front().gait, rest, entry, render));
    if (runs) continue;
    add("turn_left", turn_of(ring.front().gait.cycle, rest, kPi / 2, render));
    add("turn_right", turn_of(ring.front().gait.cycle, rest, -kPi / 2, render));
  }
  const JumpParts jump = jump_of(style, rest, render);
  add("jump_start", jump.start);
  add("jump_fall", jump.fall);
  add("jump_land", jump.land);
  set.sheet =
      Json::object({{"style", request.style}, {"understood", style.understood}, {"clips", rows}}).dump(2) + "\n";
  return set;
}

std::filesystem::path sheet_beside(std::filesystem::path clips) { return clips.replace_extension(".gaits.json"); }

}  // namespace understudy
