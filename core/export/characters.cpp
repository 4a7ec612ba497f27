#include "core/export/characters.h"

#include "core/figure/costume.h"
#include "core/import/import.h"

namespace understudy {

Cast character_for(const Billing& billing, const Cast& usual, std::vector<std::string>& notices) {
  if (!billing.character.empty()) {
    Cast own = load_cast(billing.character);
    notices.insert(notices.end(), own.notices.begin(), own.notices.end());
    return own;
  }
  if (!billing.colour || !usual.is_default) return usual;
  Character body = *usual.performer.character;
  paint(body.mesh, *billing.colour);
  Cast tinted = usual;
  tinted.performer.character = std::make_shared<const Character>(std::move(body));
  return tinted;
}

}  // namespace understudy
