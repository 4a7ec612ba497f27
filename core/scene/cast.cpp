#include "core/scene/cast.h"

#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/base/words.h"
#include "core/scene/step_form.h"

namespace understudy {
namespace {

void swap_role(Scene& scene, Role& role) {
  std::swap(scene.billing, role.billing);
  std::swap(scene.start, role.start);
  std::swap(scene.manner, role.manner);
  std::swap(scene.script, role.script);
  std::swap(scene.pushes, role.pushes);
  std::swap(scene.keys, role.keys);
  std::swap(scene.poses, role.poses);
  std::swap(scene.path, role.path);
}

/// Goes through the scripts with no time passing, as far as their waits allow.
class ReadThrough {
 public:
  ReadThrough(std::span<const Role> roles, std::span<const std::string> given)
      : roles_(roles), given_(given.begin(), given.end()) {
    for (const Role& role : roles) left_.emplace_back(role.script);
    for (bool moved = true; moved;) {
      moved = false;
      for (std::size_t actor = 0; actor < roles.size(); ++actor) {
        while (go_on(actor)) moved = true;
      }
    }
  }

  [[nodiscard]] std::string trouble() const {
    std::vector<std::string> stuck;
    for (std::size_t actor = 0; actor < roles_.size(); ++actor) {
      if (left_[actor].empty()) continue;
      const std::string who = name_of(actor).empty() ? "the actor" : in_quotes(name_of(actor));
      if (const std::string lack = lacking(actor); !lack.empty()) return who + lack;
      stuck.push_back(who);
    }
    if (stuck.size() < 2) return stuck.empty() ? "" : stuck.front() + " waits for a later step of its own";
    std::string names = stuck.front();
    for (std::size_t i = 1; i < stuck.size(); ++i) names += (i + 1 == stuck.size() ? " and " : ", ") + stuck[i];
    return names + " wait for each other";
  }

 private:
  [[nodiscard]] const std::string& name_of(std::size_t actor) const { return roles_[actor].billing.name; }

  [[nodiscard]] std::size_t index_of(const std::string& name) const {
    std::size_t actor = 0;
    while (actor < roles_.size() && name_of(actor) != name) ++actor;
    return actor;
  }

  [[nodiscard]] bool is_cued(const Step& step) const {
    return std::ranges::all_of(step.after, [this](const std::string& cue) { return given_.contains(cue); });
  }

  /// The first step that `partner` has left with `actor`, as a join or else as the one who leads. Null if none.
  [[nodiscard]] const Step* step_with(std::size_t partner, std::size_t actor, bool join) const {
    for (const Step& step : left_[partner]) {
      if (partner_of(step) == name_of(actor) && (step.verb() == Verb::Join) == join) return &step;
    }
    return nullptr;
  }

  /// What a stuck actor waits for that nobody has, as the end of a sentence.
  [[nodiscard]] std::string lacking(std::size_t actor) const {
    const Step& step = left_[actor].front();
    for (const std::string& cue : step.after) {
      const auto gives = [&cue](const Role& role) { return std::ranges::count(role.script, cue, &Step::cue) > 0; };
      if (!given_.contains(cue) && std::ranges::none_of(roles_, gives))
        return " waits for the cue " + in_quotes(cue) + ", which no step gives";
    }
    if (partner_of(step).empty()) return {};
    const std::size_t partner = index_of(partner_of(step));
    if (partner == actor || partner == roles_.size()) return " needs another actor for " + in_quotes(describe(step));
    if (step.verb() == Verb::Join && step_with(partner, actor, false) == nullptr)
      return " waits to join " + in_quotes(partner_of(step)) + ", who has no step for two with them";
    return {};
  }

  void pass(std::size_t actor) {
    given_.insert(left_[actor].front().cue);
    left_[actor] = left_[actor].subspan(1);
  }

  bool go_on(std::size_t actor) {
    if (left_[actor].empty() || !is_cued(left_[actor].front()) || left_[actor].front().verb() == Verb::Join)
      return false;
    if (const Step& step = left_[actor].front(); takes_two(step.verb())) {
      const std::size_t partner = index_of(partner_of(step));
      if (partner == actor || partner == roles_.size()) return false;
      if (const Step* join = step_with(partner, actor, true)) {
        if (join != left_[partner].data() || !is_cued(*join)) return false;
        pass(partner);
      }
    }
    pass(actor);
    return true;
  }

  std::span<const Role> roles_;
  std::vector<std::span<const Step>> left_;
  std::set<std::string> given_;
};

}  // namespace

std::vector<Role> roles_of(const Scene& scene) {
  std::vector<Role> roles = {
      {scene.billing, scene.start, scene.manner, scene.script, scene.pushes, scene.keys, scene.poses, scene.path}};
  roles.insert(roles.end(), scene.others.begin(), scene.others.end());
  return roles;
}

void set_roles(Scene& scene, std::vector<Role> roles) {
  swap_role(scene, roles.front());
  roles.erase(roles.begin());
  scene.others = std::move(roles);
}

const Billing& billing_of(const Scene& scene, int actor) {
  return actor == 0 ? scene.billing : scene.others[actor - 1].billing;
}

std::string actor_name(const Scene& scene, int actor) {
  const std::string& name = billing_of(scene, actor).name;
  return name.empty() ? std::string(kUnnamedActor) : name;
}

std::optional<int> find_actor(const Scene& scene, std::string_view name) {
  for (int actor = 0; actor < cast_size(scene); ++actor) {
    if (lowercase(actor_name(scene, actor)) == lowercase(name)) return actor;
  }
  return std::nullopt;
}

int actor_named(const Scene& scene, std::string_view name) {
  if (const std::optional<int> actor = find_actor(scene, name)) return *actor;
  std::string names;
  for (int actor = 0; actor < cast_size(scene); ++actor)
    names += (actor == 0 ? "" : ", ") + in_quotes(actor_name(scene, actor));
  throw InputError("there is no actor named " + in_quotes(name) + "; the cast is " + names);
}

void swap_with_first(Scene& scene, int actor) {
  if (actor == 0) return;
  // A camera with no actor of its own means the first.
  for (SceneCamera& camera : scene.cameras) {
    if (camera.actor.empty()) {
      camera.actor = actor_name(scene, 0);
    } else if (camera.actor == actor_name(scene, actor)) {
      camera.actor.clear();
    }
  }
  swap_role(scene, scene.others[actor - 1]);
}

PlacedProp as_person(const std::string& name, const Vec3& underside, float heading, float height) {
  Prop person = default_prop(PropType::Person);
  person.name = name;
  person.position = underside;
  person.heading = heading;
  person.size.y() = height;
  return {person, placement(person)};
}

std::string waiting_trouble(std::span<const Role> roles, std::span<const std::string> given) {
  return ReadThrough(roles, given).trouble();
}

std::string waiting_trouble(const Scene& scene) { return waiting_trouble(roles_of(scene)); }

}  // namespace understudy
