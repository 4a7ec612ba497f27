#pragma once

#include <map>

#include "core/language/clause.h"

namespace understudy::grammar {

/// A clause as an action of the vocabulary.
struct Acted {
  Asked asked;
  Words prompt;  ///< Words that ask for just this when they are read alone.
  Words manner;  ///< Those that the action does not answer, and a step's `manner` does.
  Timing timing;
  std::vector<std::string> notices;  ///< Those that reading `prompt` raises.
};

/// Reads the clauses that are no task.
class ActRules {
 public:
  /// Both must outlive this.
  ActRules(std::string_view text, const Matcher& matcher) : text_(text), matcher_(matcher) {}

  /// A `layer` is to be laid over something else, so the arms or the head should do it alone.
  [[nodiscard]] Acted read(Clause& clause, bool layer);
  /// Whether "with ..." or "...ing" is an action of its own, and does not just describe the one before.
  [[nodiscard]] bool is_layer(const Clause& clause);

  /// Rewords a clause for one who sits, if a seated action answers it better: "head in hands".
  void seat(Clause& clause);

 private:
  const Asked& match(const Words& words, bool upper);
  const Asked& best_match(const Clause& clause, bool layer);
  void name_mimed(Clause& clause, bool layer);
  void leave_out_hinge(Clause& clause, bool layer);
  [[nodiscard]] Words loose_words(const Words& words, const Asked& asked) const;
  void peel(Clause& clause, const Words& loose, Words& manner) const;
  void tell(const Words& loose, Clause& clause, Acted& acted) const;
  [[nodiscard]] std::string nearest_to(const Words& words, const std::string& except) const;

  std::string_view text_;
  const Matcher& matcher_;
  std::map<std::pair<Words, bool>, Asked> matches_;
};

/// Whether some words are all a manner that can be acted.
[[nodiscard]] bool is_manner(Phrase words, const Matcher& matcher);

[[nodiscard]] inline std::string typed_in(std::string_view text, const TextSpan& span) {
  return std::string(text.substr(span.begin, span.end - span.begin));
}

}  // namespace understudy::grammar
