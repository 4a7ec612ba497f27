#include "core/language/whereabouts.h"

#include <algorithm>

#include "core/scene/navigation.h"

namespace understudy::grammar {

Whereabouts::Whereabouts(const Situation& situation, int self, std::vector<int> topics)
    : before_(situation.props),
      props_(situation.props.begin(), situation.props.end()),
      topics_(std::move(topics)),
      actor_(self) {
  constexpr float kWithinReach = 0.9F;  // Metres.
  const auto named = [this](const std::string& name) {
    const auto found = std::ranges::find(props_, name, [](const PlacedProp& placed) { return placed.prop.name; });
    return found == props_.end() || name.empty() ? kNoProp : static_cast<int>(found - props_.begin());
  };
  const auto read = [&](const Situation& given) {
    const Bearing& own = static_cast<Bearing&>(*this) = Bearing{given.place, given.place, given.start, given.heading};
    for (const std::string& name : given.items) {
      if (named(name) != kNoProp) items.insert(items.begin(), named(name));
    }
    if (!holds(named(given.held))) held = named(given.held);
    seat = named(given.seat);
    const int near =
        nearest([](const Prop& other) { return other.type != PropType::Person && other.type != PropType::Wall; });
    if (near != kNoProp && outline(near).distance(place) < kWithinReach) by = near;
    return own;
  };
  for (const Situation& other : situation.others) {
    if (named(other.name) != kNoProp) cast_[named(other.name)] = read(other);
  }
  for (const int person : those(true)) {
    if (person != self && !cast_.contains(person))
      cast_[person] = read({{}, outline(person).centre, prop(person).heading});
  }
  cast_[self] = read(situation);
}

std::vector<int> Whereabouts::those(bool people) const {
  std::vector<int> some;
  for (int index = 0; index < std::ssize(props_); ++index) {
    if ((prop(index).type == PropType::Person) == people) some.push_back(index);
  }
  return some;
}

void Whereabouts::become(int actor) {
  if (actor_ == kNoProp) return;
  cast_[actor_] = *this;
  move(actor_, at_height(place, props_[actor_].transform.position.y()));
  static_cast<Bearing&>(*this) = cast_[actor_ = actor];
}

void Whereabouts::gather(std::vector<int> actors) {
  become(actor_);
  gathered_ = cast_;
  together = std::move(actors);
  people_.insert(people_.end(), together.begin(), together.end());
}

bool Whereabouts::leads() const { return (std::ranges::find(together, actor_) - together.begin()) % 2 == 0; }

int Whereabouts::partner() const {
  const auto own = static_cast<std::size_t>(std::ranges::find(together, actor_) - together.begin());
  if (together.size() > 1) return together[leads() ? (own + 1) % together.size() : own - 1];
  const auto latest = std::find_if(people_.rbegin(), people_.rend(), [this](int person) { return person != actor_; });
  if (latest != people_.rend()) return *latest;
  if (cast_.size() != 2) return kNoProp;
  return cast_.begin()->first == actor_ ? cast_.rbegin()->first : cast_.begin()->first;
}

int Whereabouts::holder_of(int prop) const {
  if (holds(prop)) return actor_;
  for (const auto& [other, bearing] : cast_) {
    if (other != actor_ && bearing.holds(prop)) return other;
  }
  return kNoProp;
}

void Whereabouts::hand_to(int actor, int prop) {
  for (const auto& entry : cast_) {
    Bearing& bearing = bearing_of(entry.first);
    std::erase(bearing.items, prop);
    if (bearing.held == prop) bearing.held = kNoProp;
  }
  if (actor == kNobody) return;
  if (props_[prop].prop.type == PropType::Item) {
    bearing_of(actor).items.push_back(prop);
  } else {
    bearing_of(actor).held = prop;
  }
}

void Whereabouts::stand_up(int actor) {
  Bearing& bearing = bearing_of(actor);
  bearing.seat = kNoProp;
  bearing.low = bearing.lying = false;
}

bool Whereabouts::is_taken(int index) const {
  return prop(index).type == PropType::Chair && std::ranges::any_of(cast_, [&](const auto& entry) {
           return entry.first != actor_ && entry.second.seat == index;
         });
}

void Whereabouts::pass(int door) {
  constexpr float kBeyond = 0.9F;  // Metres.
  const Vec2 through = facing(prop(door).heading);
  const Vec2 middle = on_floor(prop(door).position);
  const Vec2 way = (middle - place).dot(through) > 0 ? through : Vec2(-through);
  place = middle + kBeyond * way;
  heading = heading_of(way);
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
  if (mention.type == PropType::Person) {
    const auto own = std::ranges::find(among, actor_);
    if (mention.pick == Pick::Next && own != among.end()) among = {own + 1 == among.end() ? among.front() : own[1]};
    std::erase(among, actor_);
    if (among.empty() && together.size() > 1) among = {partner()};
    if (among.empty()) throw NotInRoom(in_quotes(prop(actor_).name) + " cannot do this with themselves");
    people_.insert(people_.end(), among.begin(), among.end());
    return among;
  }
  const auto spoken = [this](int index) { return std::ranges::count(named_, index) > 0; };
  if (mention.pronoun && mention.words.front().text == "everything") {
    among = those(false);
    const auto left_out = [this](int index) { return std::ranges::count(excepted, index) > 0; };
    const auto is_small = [this](int index) { return prop(index).type == PropType::Item; };
    keep(std::not_fn(left_out));
    keep([&](int index) { return suits ? suits(prop(index)) : prop(index).type != PropType::Wall; });
    if (std::ranges::any_of(excepted, is_small)) keep(is_small);
    if (among.empty()) reject(mention.typed());
    return among;
  }
  if (mention.pronoun) {
    among.assign(named_.rbegin(), named_.rend());
    if (in_hand() != kNoProp)
      among.insert(suits && (among.empty() || !holds(among.front())) ? among.begin() : among.end(), in_hand());
    among.insert(among.end(), topics_.begin(), topics_.end());
    if (by != kNoProp && prop(by).type != PropType::Person) among.push_back(by);
    if (among.empty()) {
      among = those(false);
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
  // With no first spoken of, "the second chair" is the second nearest.
  if (mention.pick == Pick::Other && among.size() > 1 && std::ranges::none_of(among, spoken) &&
      std::ranges::count(mention.words, "second", &Word::text) > 0)
    std::erase(among, chosen(among, Pick::Nearest));
  if (mention.pick == Pick::Other) keep(std::not_fn(spoken));
  if (mention.pick == Pick::Named) {
    // "The box" is the one that is held, or was last spoken of.
    if (suits || prop(among.front()).type == PropType::Item) keep([this](int index) { return holds(index); });
    keep([this](int index) { return !is_taken(index); });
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
    if (suits(prop(index)) && std::ranges::count(excepted, index) == 0 && !is_taken(index)) among.push_back(index);
  }
  return among.empty() ? kNoProp : chosen(among, Mention::Pick::Nearest);
}

void Whereabouts::reject(const std::string& words) const {
  throw NotInRoom(in_quotes(words) + " is not in the room; the props are " + listed(those(false), props_));
}

void Whereabouts::reject_person(const std::string& name) const {
  throw NotInRoom(in_quotes(name) + " is not in the cast, which is " + listed(those(true), props_));
}

void Whereabouts::visit(int index) {
  constexpr float kStandingGap = 0.55F;  // Metres.
  if (prop(index).type == PropType::Item && holds(index)) return;
  if (index != held) {
    place = floor_by(index, kStandingGap);
    heading = heading_of(Vec2(outline(index).centre - place));
  }
  travelled = true;
  low = lying = false;
  by = index;
  seat = stands_on = kNoProp;
}

Vec2 Whereabouts::middle() const {
  constexpr float kRoom = 0.6F;  // Metres from a prop.
  Eigen::AlignedBox2f bounds(home);
  for (const PlacedProp& placed : props_) bounds.extend(footprint(placed).centre);
  for (const int index : those(false)) {
    if (outline(index).distance(bounds.center()) < kRoom) return floor_by(index, kRoom);
  }
  return bounds.center();
}

Vec2 Whereabouts::floor_by(int index, float gap, std::optional<float> bearing) const {
  constexpr int kRefinements = 12;
  constexpr float kRoom = 0.35F;  // Metres from any other prop.
  const Footprint shape = outline(index);
  std::vector<PlacedProp> others;
  for (int other = 0; other < std::ssize(props_); ++other) {
    if (other != index && !holds(other) && other != actor_) others.push_back(props_[other]);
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
