#include "core/director/company.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/scene/cast.h"
#include "core/scene/step_form.h"
#include "core/take/edit.h"
#include "core/take/parts.h"
#include "core/take/posing.h"
#include "core/tasks/items/holding.h"
#include "core/tasks/loads/load.h"
#include "core/tasks/pairs/meeting.h"
#include "core/tasks/walking/traffic.h"

namespace understudy {
namespace {

int next_segment_id(std::span<const Segment> segments) {
  int id = 0;
  for (const Segment& segment : segments) id = std::max(id, segment.id + 1);
  return id;
}

/// Whether others may take a step as done. A sit with no length is done once the actor has settled.
bool gives_cue(const Segment& segment) {
  constexpr int kSettling = 20;  // Frames.
  const bool rests = (segment.step.verb() == Verb::Sit || segment.step.verb() == Verb::Lie) && !segment.step.seconds;
  return segment.outcome == Segment::Outcome::Done ||
         (rests && segment.moment && segment.last - *segment.moment >= kSettling);
}

/// What the partner does in a step for two.
std::string partners_label(const Step& led, const std::string& leader) {
  if (const auto* give = led.as<deeds::Give>()) return "take " + give->load + " from " + leader;
  switch (led.verb()) {
    case Verb::HelpUp:
      return "be helped up by " + leader;
    case Verb::Shove:
      return "be shoved by " + leader;
    case Verb::Punch:
      return "be punched by " + leader;
    case Verb::HighFive:
      return "high five " + leader;
    case Verb::Dance:
      return "dance with " + leader;
    default:
      return "shake hands with " + leader;
  }
}

bool is_join_of(const Step& step, const std::string& leader) {
  return step.verb() == Verb::Join && partner_of(step) == leader;
}

}  // namespace

Company::Company(Repertoire& repertoire, const Scene& scene, const Parameters& parameters, bool physics) {
  std::vector<PlacedProp> props;
  props.reserve(scene.props.size());
  for (const Prop& prop : scene.props) props.push_back({prop, placement(prop)});
  for (const Role& role : roles_of(scene)) {
    Pose pose = opening_pose(role);
    const auto held =
        std::ranges::find_if(props, [&](const PlacedProp& placed) { return placed.prop.name == role.start.holding; });
    const std::optional<Joint> hand =
        held == props.end() ? std::nullopt : put_in_hands(repertoire.policy()->anatomy, pose, *held);
    Player& player = add(repertoire, role, {kTakeFps, {pose}}, physics, parameters, 0, 0);
    if (hand) player.director.close_hand(*hand, held->prop.name);
    player.start = role.start.position;
    player.pushes = role.pushes;
    player.director.set_queue(role.script);
  }
  for (const PlacedProp& placed : props) world().add_prop(placed);
  introduce();
}

Company::Company(Repertoire& repertoire, const Take& take, int frame, const Replay& replay,
                 const Parameters& parameters, bool physics) {
  for (const Role& role : roles_of(take.scene)) {
    const int actor = static_cast<int>(players_.size());
    const bool replayed = std::ranges::count(replay.actors, actor) > 0;
    const Motion& motion = motion_of(replayed ? *replay.take : take, actor);
    Player& player = add(repertoire, role, recent_past(motion, std::min(frame, motion.frames() - 1)),
                         physics && !replayed, parameters, frame, next_segment_id(segments_of(take, actor)), replayed);
    player.start = on_floor(motion.poses.front().root);
    if (replayed) player.replayed = replay.take;
    for (const Segment& segment : segments_of(take, actor)) {
      if (segment.last <= frame && gives_cue(segment)) cues_.insert(segment.step.cue);
    }
  }
  const std::vector<PlacedProp> before = props_at(take, std::max(0, frame - 1));
  for (const PlacedProp& placed : props_at(take, frame)) {
    const auto was = std::ranges::find(before, placed.prop, &PlacedProp::prop);
    const Vec3 moved_by =
        was == before.end() ? Vec3::Zero() : Vec3(placed.transform.position - was->transform.position);
    world().add_prop(placed, moved_by * kTakeFps);
    if (placed.holder && placed.prop.type == PropType::Item && placed.holder->actor < std::ssize(players_))
      players_[placed.holder->actor].director.close_hand(placed.holder->left ? kLeftWrist : kRightWrist,
                                                         placed.prop.name);
  }
  introduce();
}

Player& Company::add(Repertoire& repertoire, const Role& role, const Motion& past, bool physics,
                     const Parameters& parameters, int frame, int first_id, bool apart) {
  Actor* beside = players_.empty() || apart ? nullptr : &players_.front().actor;
  Player& player = players_.emplace_back(repertoire, past, physics, beside, parameters, frame, first_id);
  player.director.set_name(role.billing.name);
  player.director.set_manner(role.manner);
  player.director.is_ready = [this, &player](const Step& step) { return is_ready(player, step); };
  return player;
}

void Company::introduce() {
  world().close_hands();
  for (Player& player : players_) {
    for (const Player& other : players_) {
      if (&other != &player) player.director.meet(other.director.context());
    }
  }
}

void Company::replay(int actor, int frame) {
  constexpr int kForeseen = 90;  // Frames of its way that the others reckon with.
  Player& player = players_[actor];
  const Motion& motion = motion_of(*player.replayed, actor);
  const auto pose_at = [&motion](int at) -> const Pose& {
    return motion.poses[std::clamp(at, 0, motion.frames() - 1)];
  };
  player.actor.follow({kTakeFps, {pose_at(frame - 1), pose_at(frame), pose_at(frame + 1)}}, 0);
  std::ignore = player.actor.step({});
  std::vector<Vec2> route{on_floor(pose_at(frame).root)};
  for (int ahead = kForeseen / 6; ahead <= kForeseen; ahead += kForeseen / 6) {
    const Vec2 place = on_floor(pose_at(frame + ahead).root);
    if ((place - route.back()).norm() < 0.2F) break;
    route.push_back(place);
  }
  player.director.show_route(std::move(route));
  for (const Segment& segment : segments_of(*player.replayed, actor)) {
    if (segment.last <= frame && gives_cue(segment)) cues_.insert(segment.step.cue);
  }
}

Player* Company::named(const std::string& name) {
  const auto found =
      std::ranges::find_if(players_, [&name](const Player& player) { return player.director.context().name == name; });
  return found == players_.end() ? nullptr : &*found;
}

bool Company::diverged() const {
  return std::ranges::any_of(players_, [](const Player& player) { return player.actor.world().diverged(); });
}

bool Company::is_cued(const Step& step) const {
  return std::ranges::all_of(step.after, [this](const std::string& cue) { return cues_.contains(cue); });
}

bool Company::is_ready(const Player& player, const Step& step) {
  if (!is_cued(step)) return false;
  const Player* partner = partner_of(step).empty() ? nullptr : named(partner_of(step));
  if (partner == nullptr || partner == &player) return true;  // The step itself says what is wrong.
  if (partner->director.queue().empty()) return false;
  const Step& theirs = partner->director.queue().front();
  // One who is still busy with a meeting that both have come to is not ready for another.
  const std::shared_ptr<Meeting>& meeting = partner->director.context().meeting;
  if (!partner->director.waiting() && meeting && (theirs.verb() == Verb::Join || (!meeting->over && meeting->touched)))
    return false;
  return partner_of(theirs) == player.director.context().name && is_cued(theirs) &&
         (theirs.verb() == Verb::Join) != (step.verb() == Verb::Join);
}

void Company::set_queue(Player& player, std::vector<Step> steps) {
  for (const Step& step : steps) cues_.erase(step.cue);
  player.director.set_queue(std::move(steps));
}

void Company::dismiss_partners() {
  for (Player& partner : players_) {
    const std::deque<Step>& own = partner.director.queue();
    const Player* leader =
        partner.director.waiting() && own.front().verb() == Verb::Join ? named(partner_of(own.front())) : nullptr;
    const auto leads = [&](const Step& step) {
      return takes_two(step.verb()) && partner_of(step) == partner.director.context().name;
    };
    if (leader != nullptr && std::ranges::none_of(leader->director.queue(), leads))
      partner.director.set_queue({own.begin() + 1, own.end()});
  }
}

void Company::call_partners() {
  dismiss_partners();
  for (Player& leader : players_) {
    const std::deque<Step>& own = leader.director.queue();
    if (own.empty() || !leader.director.waiting() || !takes_two(own.front().verb()) || !is_cued(own.front())) continue;
    Player* partner = named(partner_of(own.front()));
    if (partner == nullptr || partner == &leader || partner->replayed != nullptr) continue;
    const std::string& name = leader.director.context().name;
    std::vector<Step> steps(partner->director.queue().begin(), partner->director.queue().end());
    if (std::ranges::any_of(steps, [&name](const Step& step) { return is_join_of(step, name); })) continue;
    // Two who each have the same greeting with the other mean one greeting.
    const Verb verb = own.front().verb();
    const auto mutual =
        std::ranges::find_if(steps, [&](const Step& step) { return step.verb() == verb && partner_of(step) == name; });
    if (mutual != steps.end() && (verb == Verb::ShakeHands || verb == Verb::HighFive || verb == Verb::Dance) &&
        (mutual != steps.begin() || partner->director.waiting())) {
      mutual->label = describe(*mutual);
      mutual->deed = deeds::Join{name};
      mutual->seconds.reset();
      partner->director.set_queue(std::move(steps));
      continue;
    }
    const bool between_steps = steps.empty() || (partner->director.waiting() && !is_ready(*partner, steps.front()));
    if (!between_steps && (steps.front().verb() != Verb::Act || steps.front().seconds)) continue;
    steps.emplace(steps.begin(), deeds::Join{name})->label = partners_label(own.front(), name);
    partner->director.set_queue(std::move(steps));
  }
}

void Company::end_standstill() {
  constexpr int kPatience = 3;  // Frames, in which a cue or a call gets through.
  const auto waits = [](const Player& player) { return player.director.waiting(); };
  const bool still = std::ranges::any_of(players_, waits) && std::ranges::all_of(players_, [&](const Player& player) {
                       return waits(player) || player.director.queue().empty();
                     });
  const auto may_yet_cue = [this](const Player& player) {
    return player.replayed != nullptr && players_.front().director.frame() < player.replayed->frames();
  };
  standstill_ = still && std::ranges::none_of(players_, may_yet_cue) ? standstill_ + 1 : 0;
  if (standstill_ < kPatience) return;
  for (Player& player : players_) {
    if (waits(player)) player.director.abandon("the step that it waits for did not happen");
  }
}

Moment Company::opening() {
  call_partners();
  for (Player& player : players_) player.director.catch_up();
  return moment(std::vector<FrameFacts>(players_.size()));
}

Moment Company::step() {
  std::vector<FrameFacts> facts(players_.size());
  if (!diverged()) {
    call_partners();
    std::vector<Actor*> cast;
    std::vector<Efforts> efforts;
    for (Player& player : players_) {
      if (player.replayed != nullptr) continue;
      cast.push_back(&player.actor);
      efforts.push_back(player.director.prepare());
      efforts.back().shoves = shove_at(player.pushes, player.director.frame());
      efforts.back().pull = player.pull;
    }
    const std::vector<FrameFacts> live = Actor::step_together(cast, efforts);
    for (int actor = 0; actor < std::ssize(players_); ++actor) {
      if (players_[actor].replayed != nullptr) {
        replay(actor, players_.front().director.frame() + 1);
      } else {
        facts[actor] = live[players_[actor].actor.world().number()];
      }
    }
    if (diverged()) {
      for (Player& player : players_) player.director.abandon("the simulation diverged");
    }
  }
  for (Player& player : players_) {
    if (player.replayed == nullptr) player.director.review();
  }
  end_standstill();
  return moment(std::move(facts));
}

Moment Company::moment(std::vector<FrameFacts> facts) {
  std::vector<PartMoment> parts;
  for (Player& player : players_) {
    PartMoment part{player.actor.pose(), facts[parts.size()], player.director.take_segments()};
    part.facts.fallen = player.director.fallen();
    for (const Segment& segment : part.segments) {
      if (segment.step.verb() == Verb::Act || segment.step.verb() == Verb::Go) player.style = prompt_of(segment.step);
      if (!segment.step.cue.empty() && gives_cue(segment)) cues_.insert(segment.step.cue);
    }
    parts.push_back(std::move(part));
  }
  PartMoment first = std::move(parts.front());
  parts.erase(parts.begin());
  std::vector<PlacedProp> props = world().props();
  for (PlacedProp& placed : props) {
    if (!placed.holder) continue;
    const auto holds = [&placed](const Player& player) {
      return player.replayed == nullptr && player.actor.world().number() == placed.holder->actor;
    };
    placed.holder->actor = static_cast<int>(std::ranges::find_if(players_, holds) - players_.begin());
  }
  return {first.pose, first.facts, std::move(props), std::move(first.segments), std::move(parts)};
}

Situation Company::situation(int actor, std::deque<std::vector<PlacedProp>>& rooms) {
  const auto of = [&](const Player& player) {
    const Context& context = player.director.context();
    std::vector<PlacedProp>& room = rooms.emplace_back(world().props());
    add_people(context, room);
    Situation now{room, context.place(), context.heading(), player.start};
    now.name = context.name;
    if (const PlacedProp* held = held_prop(context)) now.held = held->prop.name;
    for (const PlacedProp& placed : room) {
      if (!context.stands_tall() && !is_free(placed.prop) && footprint(placed).distance(now.place) < 0)
        now.seat = placed.prop.name;
    }
    for (const Joint wrist : {kRightWrist, kLeftWrist}) {
      if (const PlacedProp* item = item_in(context, wrist)) now.items.push_back(item->prop.name);
    }
    return now;
  };
  Situation now = of(players_[actor]);
  for (const Player& other : players_) {
    if (&other != &players_[actor]) now.others.push_back(of(other));
  }
  return now;
}

}  // namespace understudy
