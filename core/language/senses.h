#pragma once

#include <initializer_list>

#include "core/language/vocabulary.h"

namespace understudy::grammar {

/// What a verb or a noun may mean to the reader. Each is given by examples, and the text model places any other word
/// by its likeness to them.
enum class Sense {
  // Getting somewhere.
  Go,
  Run,
  Roam,    ///< Any gait with a style of its own.
  Patrol,  ///< Going to and fro.
  Circle,
  Pass,
  Retreat,
  Hop,
  Climb,
  Descend,
  Cross,
  // Postures.
  Sit,
  Slump,  ///< Sitting if there is a seat to do it on.
  Lie,
  Sleep,
  Rise,
  Stand,
  Hide,
  Crouch,
  Bend,
  // Attending.
  Look,
  Point,
  Face,
  // Handling.
  Touch,
  Lift,
  Carry,
  Put,
  Push,
  Pull,
  Kick,
  Throw,
  Strike,
  Punch,  ///< A blow that only a hand gives.
  Open,
  Shut,
  Knock,
  Give,
  Receive,
  Follow,
  Lead,
  Dance,
  Mutual,  ///< What takes two.
  Other,   ///< What is done to things, and is none of the tasks.
  Use,     ///< What is done with a thing in the hand.
  // The rest.
  Wait,
  Stop,
  Gesture,  ///< What needs no legs.
  Say,
  Mind,        ///< What cannot be seen.
  Impossible,  ///< What no body does on a bare floor under gravity, however well it is mimed.
  // Nouns.
  Person,
  Thing,
  // Adjectives.
  Mood
};

using Senses = std::initializer_list<Sense>;

/// Whether a word, in any of its forms, is an example of one of the senses.
[[nodiscard]] bool is_example(const std::string& word, Senses senses);

/// Every example of every sense.
[[nodiscard]] const Words& all_examples();

/// The first of the senses that a word is an example of, or else the one that the text model puts it nearest to.
/// Nothing if it is near none, or if the model does not know it.
[[nodiscard]] std::optional<Sense> sense_of(const std::string& word, Senses among, const Vocabulary& vocabulary);

/// Whether a word is an example of one of the senses, or the text model leaves no doubt that it has the first.
[[nodiscard]] bool surely_means(const std::string& word, Senses senses, const Vocabulary& vocabulary);

/// How near the text model puts a word to some examples, which spaces separate; 0 if it lacks the word.
[[nodiscard]] float nearness(const std::string& word, std::string_view examples, const Vocabulary& vocabulary);

/// Whether a clause may begin with it as its verb.
[[nodiscard]] bool is_verb(const std::string& word, const Vocabulary& vocabulary);
[[nodiscard]] bool is_person(const std::string& word, const Vocabulary& vocabulary);

/// Whether it is an adjective for how someone is: "furious", "worried", "happy".
[[nodiscard]] bool is_quality(const std::string& word, const Vocabulary& vocabulary);

/// "Sneak" for "sneaking".
[[nodiscard]] std::string base_form(const std::string& word, const Vocabulary& vocabulary);

/// Of some words, the one that the whole text model puts nearest to another, if the cosine is at least `least`. It is
/// slow, and is for the words that `kinship` lacks.
[[nodiscard]] std::optional<std::size_t> nearest_in_meaning(const std::string& word, Phrase among, float least,
                                                            const Vocabulary& vocabulary);

/// The cosine between two words' vectors; 0 if the text model lacks either.
[[nodiscard]] float kinship(const std::string& word, const std::string& other, const Vocabulary& vocabulary);

}  // namespace understudy::grammar
