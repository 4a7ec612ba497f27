#pragma once

#include <memory>

#include "core/language/script.h"

namespace understudy::grammar {

struct Mention;

/// The text of a word that stands for a whole phrase that names a prop.
inline constexpr std::string_view kMention = "@";

/// What a word does in its sentence.
enum class Role {
  Structure,  ///< "Then", "please", "could you".
  Who,
  Action,
  Prop,
  Place,
  Amount,
  Manner,
  Limb,
  Denied,
  Aside,  ///< A reason or a remark, which asks for nothing.
  Told    ///< It is not done, and a notice of its own says so.
};

struct Word {
  std::string text;
  TextSpan span{};  ///< Empty for a word that the grammar supplies, as the verb of "and then the bag".
  bool mark = false;
  bool capital = false;
  std::shared_ptr<const Mention> mention{};
  std::vector<int> actors{};  ///< Of a subject that is some of the cast: their places among the props.
};

/// A stretch of a sentence with one verb. A rule gets a word out of it only by claiming it in a role, and whatever is
/// never claimed is reported by `unclaimed`.
class Clause {
 public:
  /// How it is joined to the clause before, or for those from `Before` on, to the one that it depends on.
  enum class Link {
    Then,
    Comma,
    And,
    Or,
    Correction,
    First,
    Purpose,
    With,
    While,
    Before,
    After,
    Without,
    Until,
    Reason,
    If
  };
  enum class Force { Asks, Denies, Remarks };
  struct Claim {
    TextSpan span;
    Role role;
  };

  Link link = Link::Then;
  Force force = Force::Asks;
  std::vector<Word> joiner;
  bool opens = false;  ///< It begins a sentence, or follows "then".
  bool has_subject = false;
  int sentence = 0;         ///< Which one of the text it is in.
  Words who;                ///< What its subject is, or is said to be: "tired man".
  Words state;              ///< Those of them that are all that the clause says: "he is worn out".
  std::vector<int> actors;  ///< Those of the cast who do it. None for the one who is spoken to.
  bool passive = false;     ///< Its subject undergoes it: "is shoved by Anna".

  /// Whether it goes on during the clause before, though it may open a sentence.
  [[nodiscard]] bool is_meanwhile() const;

  /// Whether it is what to do if a condition is not met.
  [[nodiscard]] bool is_alternative() const;
  /// The words that are still open. Places count among these.
  [[nodiscard]] const Words& open() const { return texts_; }
  /// The same, with each mention spelled out.
  [[nodiscard]] Words spelled() const;
  [[nodiscard]] std::size_t size() const { return words_.size(); }
  [[nodiscard]] bool empty() const { return words_.empty(); }
  /// Empty past the end.
  [[nodiscard]] const std::string& operator[](std::size_t at) const;
  [[nodiscard]] const Word& word(std::size_t at) const { return words_[at]; }
  [[nodiscard]] const std::vector<Claim>& claims() const { return claims_; }
  /// From the first open word to the last.
  [[nodiscard]] TextSpan span() const;

  /// As `fitting` does.
  [[nodiscard]] std::size_t fits(std::size_t at, std::string_view pattern) const;
  /// The first place from `from` on where a pattern fits; `size()` if there is none.
  [[nodiscard]] std::size_t find(std::string_view pattern, std::size_t from = 0) const;
  [[nodiscard]] bool has(std::string_view pattern) const { return find(pattern) < size(); }
  /// Whether nothing that has been claimed lies between a word and the one before.
  [[nodiscard]] bool adjoins(std::size_t at) const;

  Words claim(std::size_t first, std::size_t count, Role role);
  /// Takes words out unclaimed, for a rule that may or may not have a use for them, and gives their span.
  TextSpan set_aside(std::size_t first, std::size_t count);
  /// Claims words that were set aside.
  void claim(const TextSpan& span, Role role);
  void claim_all(Role role) { claim(0, size(), role); }
  /// Claims the first words that fit a pattern, and tells whether there were any.
  bool take(std::string_view pattern, Role role);
  /// The same, only at the clause's start or only at its end.
  bool take_first(std::string_view pattern, Role role);
  bool take_last(std::string_view pattern, Role role);
  /// Hands the open words to a function that erases some of them, and claims those.
  template <typename Taker>
  auto take_by(const Taker& taker, Role role) {
    Words rest = texts_;
    const auto taken = taker(rest);
    claim_all_but(rest, role);
    return taken;
  }

  void insert(std::size_t at, Word word);
  void add(Word word) { insert(size(), std::move(word)); }
  /// Takes in the clause that follows, and the words that join them.
  void append(const Clause& next);
  /// Puts each mention's own words in its place.
  void spell_out();

 private:
  void claim_all_but(const Words& rest, Role role);

  std::vector<Word> words_;
  Words texts_;
  std::vector<Claim> claims_;
};

/// The stretches of `words` that matter and that none of the claims covers.
[[nodiscard]] std::vector<TextSpan> unclaimed(std::span<const Word> words, std::span<const Clause::Claim> claims);

/// The least span that holds both. An empty one counts for nothing.
[[nodiscard]] TextSpan spanning(const TextSpan& a, const TextSpan& b);

[[nodiscard]] bool is_determiner(const std::string& word);
[[nodiscard]] bool is_preposition(const std::string& word);

}  // namespace understudy::grammar
