#include "core/language/whereabouts.h"

#include <algorithm>
#include <numeric>

#include "core/scene/navigation.h"

namespace understudy::grammar {

Whereabouts::Whereabouts(const Situation& situation, std::vector<int> topics)
    : place(situation.place),
      home(situation.place),
      heading(situation.heading),
      before_(situation.props),
      props_(situation.props.begin(), situation.props.end()),
      topics_(std::move(topics)) {
  constexpr float kWithinReach = 0.9F;  // Metres.
  for (int index = 0; index < std::ssize(props_); ++index) {
    if (prop(index).name == situation.held) held = index;
    if (prop(index).name == situation.seat) seat = index;
  }
  const int near = nearest([](const Prop&) { return true; });
  if (near != kNoProp && outline(near).distance(place) < kWithinReach) by = near;
}

int Whereabouts::chosen(std::span<const int> among, Mention::Pick pick) const {
  using Pick = Mention::Pick;
  return *std::ranges::min_element(among, {}, [&](int index) {
    const Footprint shape = outline(index);
    const float sign = pick == Pick::Farthest || pick == Pick::Left || pick == Pick::Biggest ? -1 : 1;
    if (pick == Pick::Left || pick == Pick::Right) return sign * (shape.centre - place).dot(facing(heading + kPi / 2));
    if (pick == Pick::Biggest || pick == Pick::Smallest)
      return sign * prop(index).size.prod() * (1 + prop(index).mass / 1000);
    return sign * shape.distance(place);
  });
}

std::vector<int> Whereabouts::resolve(const Mention& mention, const Test& suits) {
  using Pick = Mention::Pick;
  if (mention.absent()) reject(mention.typed());
  std::vector<int> among = mention.props;
  const auto keep = [&among](const auto& holds) {
    if (std::ranges::any_of(among, holds)) std::erase_if(among, std::not_fn(holds));
  };
  const auto spoken = [this](int index) { return std::ranges::count(named_, index) > 0; };
  if (mention.pronoun) {
    among.assign(named_.rbegin(), named_.rend());
    if (held != kNoProp) among.insert(suits ? among.begin() : among.end(), held);
    among.insert(among.end(), topics_.begin(), topics_.end());
    if (by != kNoProp) among.push_back(by);
    if (among.empty()) {
      among.resize(props_.size());
      std::iota(among.begin(), among.end(), 0);
      keep([&](int index) { return !suits || suits(prop(index)); });
      if (among.size() != 1)
        throw InputError(in_quotes(mention.typed()) + " is ambiguous; say which of " + listed(among, props_));
    }
  }
  keep([&](int index) { return !suits || suits(prop(index)); });
  if (mention.pronoun && mention.pick == Pick::Named) among.resize(1);
  if (mention.pronoun && mention.pick != Pick::Named) {
    const PropType type = prop(among.front()).type;
    among.clear();
    for (int index = 0; index < std::ssize(props_); ++index) {
      if (prop(index).type == type) among.push_back(index);
    }
    if (mention.pick == Pick::All) keep(spoken);
  }
  keep([this](int index) { return std::ranges::count(excepted, index) == 0; });
  if (mention.pick == Pick::Other) keep(std::not_fn(spoken));
  if (mention.pick == Pick::Named) {
    // "The box" is the one that is held, or was last spoken of.
    if (suits) keep([this](int index) { return index == held; });
    const auto latest = std::find_first_of(named_.rbegin(), named_.rend(), among.begin(), among.end());
    if (latest != named_.rend()) among = {*latest};
    if (among.size() > 1)
      throw InputError(in_quotes(mention.typed()) + " is ambiguous; say which of " + listed(among, props_));
  }
  if (mention.pick != Pick::All) among = {chosen(among, mention.pick)};
  named_.insert(named_.end(), among.begin(), among.end());
  return among;
}

int Whereabouts::at_hand(const Test& suits) const {
  for (const int index : {named_.empty() ? kNoProp : named_.back(), seat, by}) {
    if (index != kNoProp && suits(prop(index)) && std::ranges::count(excepted, index) == 0) return index;
  }
  return kNoProp;
}

int Whereabouts::nearest(const Test& suits) const {
  std::vector<int> among;
  for (int index = 0; index < std::ssize(props_); ++index) {
    if (suits(prop(index)) && std::ranges::count(excepted, index) == 0) among.push_back(index);
  }
  return among.empty() ? kNoProp : chosen(among, Mention::Pick::Nearest);
}

void Whereabouts::reject(const std::string& words) const {
  std::vector<int> all(props_.size());
  std::iota(all.begin(), all.end(), 0);
  throw NotInRoom(in_quotes(words) + " is not in the room; the props are " + listed(all, props_));
}

void Whereabouts::visit(int index) {
  constexpr float kStandingGap = 0.55F;  // Metres.
  if (index != held) {
    place = floor_by(index, kStandingGap);
    heading = heading_of(Vec2(outline(index).centre - place));
  }
  travelled = true;
  low = lying = false;
  by = index;
  seat = stands_on = kNoProp;
}

Vec2 Whereabouts::floor_by(int index, float gap, std::optional<float> bearing) const {
  constexpr int kRefinements = 12;
  constexpr float kRoom = 0.35F;  // Metres from any other prop.
  const Footprint shape = outline(index);
  std::vector<PlacedProp> others;
  for (int other = 0; other < std::ssize(props_); ++other) {
    if (other != index && other != held) others.push_back(props_[other]);
  }
  const std::vector<Footprint> obstacles = obstacles_among(others);
  const auto toward = [&](float turn) {
    Vec2 point = shape.centre;
    const Vec2 way = facing(bearing.value_or(heading_of(Vec2(place - shape.centre))) + turn);
    for (int i = 0; i < kRefinements; ++i) point += (gap - shape.distance(point)) * way;
    return point;
  };
  for (const float turn : {0.F, 0.4F, -0.4F, 0.9F, -0.9F, 1.6F, -1.6F, 2.3F, -2.3F, kPi}) {
    if (Vec2 point = toward(turn); clearance(obstacles, point) > kRoom) return point;
  }
  return toward(0);
}

}  // namespace understudy::grammar
