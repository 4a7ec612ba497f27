#include "core/language/audit.h"

#include <algorithm>
#include <set>

#include "core/language/ellipsis.h"
#include "core/language/mentions.h"
#include "core/language/people.h"
#include "core/language/stems.h"

namespace understudy::grammar {
namespace {

bool overlap(const TextSpan& a, const TextSpan& b) { return a.begin < b.end && b.begin < a.end; }

bool is_excuse(Role role) { return role == Role::Denied || role == Role::Aside || role == Role::Told; }

class Auditor {
 public:
  Auditor(const Account& account, Reading& reading) : account_(account), reading_(reading) {}

  void check_subjects() {
    std::set<int> seen = {kStranger};
    for (std::size_t at = 0; at < account_.words.size(); ++at) {
      const Word& word = account_.words[at];
      if (only_causes(at)) continue;
      for (const int actor : word.actors) {
        if (!seen.insert(actor).second || is_in_a_beat(actor) || is_let_off(actor)) continue;
        tell(word.span, ": it is not understood what " + in_quotes(name_of(actor)) + " is to do, so that is left out.");
      }
    }
  }

  void check_mentions() {
    for (std::size_t at = 0; at < account_.words.size(); ++at) {
      const Word& word = account_.words[at];
      const auto is_used = [this](int prop) {
        return is_in_a_beat(prop) || std::ranges::count(account_.at_hand, prop) > 0;
      };
      if (!word.mention || word.mention->props.empty() || !word.mention->definite ||
          std::ranges::any_of(word.mention->props, is_used) || is_excused(word.span) || only_locates(at) ||
          is_landmark(word.span))
        continue;
      tell(word.span, " has no part in what is done, and is left out.");
    }
  }

  void check_adjectives() {
    for (const Word& word : account_.words) {
      if (!word.mention || word.mention->unmet.empty() || is_excused(word.span)) continue;
      const auto used = std::ranges::find_if(word.mention->props, [this](int prop) { return is_in_a_beat(prop); });
      if (used == word.mention->props.end()) continue;
      reading_.notices.push_back(in_quotes(typed_in(account_.text, word.span)) + " is taken for " +
                                 in_quotes(name_of(*used)) + ", as no such prop is known as " +
                                 in_quotes(spaced_out(word.mention->unmet)) + ".");
    }
  }

 private:
  [[nodiscard]] const std::string& name_of(int prop) const { return account_.props[prop].prop.name; }

  [[nodiscard]] bool is_in_a_beat(int prop) const {
    const std::string& name = name_of(prop);
    return std::ranges::any_of(reading_.beats, [&](const Beat& beat) {
      const FlatStep& step = beat.step;
      return (beat.actor.empty() ? prop == account_.self : beat.actor == name) || step.prop == name ||
             step.other == name || step.look_at == name || step.point_at == name;
    });
  }

  /// Whether a subject only has another do something, as in "lets Ben pass".
  [[nodiscard]] bool only_causes(std::size_t at) const {
    const std::span<const Word> rest = account_.words.subspan(at + 1);
    return rest.size() > 2 && is_among(stem_of(rest[0].text), kCausingStems) && rest[1].mention &&
           rest[1].mention->type == PropType::Person;
  }

  /// Whether an actor has a clause that rightly makes no beat.
  [[nodiscard]] bool is_let_off(int actor) const {
    return std::ranges::any_of(account_.clauses, [actor](const Clause& clause) {
      return std::ranges::count(clause.actors, actor) > 0 &&
             (clause.force != Clause::Force::Asks ||
              std::ranges::any_of(clause.claims(), is_excuse, &Clause::Claim::role));
    });
  }

  [[nodiscard]] bool is_excused(const TextSpan& span) const {
    const auto touches = [&span](const TextSpan& other) { return overlap(span, other); };
    const auto excuses = [&](const Clause& clause) {
      return std::ranges::any_of(clause.claims(), [&](const Clause::Claim& claim) {
        return touches(claim.span) && (is_excuse(claim.role) || clause.force != Clause::Force::Asks);
      });
    };
    // A notice quotes the words that it is about.
    const std::string typed = typed_in(account_.text, span);
    const auto quotes = [&typed](const std::string& notice) { return notice.find(typed) != std::string::npos; };
    return std::ranges::any_of(account_.clauses, excuses) || std::ranges::any_of(reading_.notices, quotes) ||
           std::ranges::any_of(reading_.beats,
                               [&](const Beat& beat) { return touches(beat.span) && !beat.notices.empty(); });
  }

  /// "From the table" and "the box on the table" say where something is, and "Ben's cup" whose.
  [[nodiscard]] bool only_locates(std::size_t at) const {
    if (account_.words[at].mention->owns) return true;
    while (at > 0 && (is_preposition(account_.words[at - 1].text) ||
                      is_among(account_.words[at - 1].text, "top/front/that/which/is/nearest/closest/close"))) {
      if (is_among(account_.words[--at].text, "from/off/out/around/round")) return true;
    }
    const Mention* before = at > 0 ? account_.words[at - 1].mention.get() : nullptr;
    return before != nullptr && before->type != PropType::Person;
  }

  /// Whether a beat has a point, a way or a seat that was found from it.
  [[nodiscard]] bool is_landmark(const TextSpan& span) const {
    return std::ranges::any_of(reading_.beats, [&span](const Beat& beat) {
      return overlap(span, beat.span) &&
             (beat.step.to || beat.step.verb == Verb::Sit || beat.step.verb == Verb::StepOff);
    });
  }

  void tell(const TextSpan& span, const std::string& what) {
    reading_.notices.push_back(in_quotes(typed_in(account_.text, span)) + what);
    reading_.unread.push_back(span);
  }

  const Account& account_;
  Reading& reading_;
};

}  // namespace

void audit(const Account& account, Reading& reading) {
  Auditor auditor(account, reading);
  auditor.check_subjects();
  auditor.check_mentions();
  auditor.check_adjectives();
}

}  // namespace understudy::grammar
