#pragma once

#include "core/language/clause.h"
#include "core/language/reader.h"

namespace understudy::grammar {

/// A text before and after it was read. Actors are indices into `props`.
struct Account {
  std::string_view text;
  std::span<const Word> words;      ///< With subjects and mentions found, and nothing supplied or moved yet.
  std::span<const Clause> clauses;  ///< With their claims.
  std::span<const PlacedProp> props;
  int self;                      ///< The actor of the beats that name none.
  std::span<const int> at_hand;  ///< Props that some actor held, sat on or stood at beforehand.
};

/// Holds the beats against the words, whichever rules made them. A subject must have a part, and a prop or an actor
/// that a request names must be in some beat. Whatever is neither, and is not denied, an aside or told of already, gets
/// a notice.
void audit(const Account& account, Reading& reading);

}  // namespace understudy::grammar
