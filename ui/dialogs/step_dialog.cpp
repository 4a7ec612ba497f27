#include "ui/dialogs/step_dialog.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QDoubleSpinBox>
#include <QLineEdit>

#include "core/scene/step_form.h"
#include "core/scenefile/scene_file.h"
#include "ui/dialogs/delivery_form.h"
#include "ui/dialogs/form_dialog.h"
#include "ui/look/widgets.h"
#include "ui/session/labels.h"

namespace understudy {
namespace {

class StepDialog : public FormDialog {
 public:
  StepDialog(QWidget* parent, const FlatStep& step, const std::vector<Prop>& room)
      : FormDialog(parent, "Step", "OK"), original_(step), room_(room) {
    for (int verb = 0; verb <= static_cast<int>(kLastVerb); ++verb) verb_->addItem(as_title(verb_name(Verb{verb})));
    verb_->setCurrentIndex(static_cast<int>(step.verb));
    prompt_->setObjectName("step prompt");
    prompt_->setText(to_qt(step.prompt));
    for (const Joint limb : {kRightWrist, kLeftWrist, kRightFoot, kLeftFoot})
      limb_->addItem(limb_label(limb), int{limb});
    if (step.with && limb_->findData(int{*step.with}) < 0) limb_->addItem(limb_label(*step.with), int{*step.with});
    limb_->setCurrentIndex(
        limb_->findData(int{step.with.value_or(step.verb == Verb::Kick ? kRightFoot : kRightWrist)}));
    for (int axis = 0; axis < 3; ++axis) {
      to_[axis] = number_field(axis == 1 ? 0 : -kFarthestMetres, kFarthestMetres, 2, "m");
      to_[axis]->setValue(step.to.value_or(Vec3::Zero())[axis]);
    }
    heading_->setSpecialValueText("Any");
    heading_->setValue(step.heading ? degrees(wrapped(*step.heading)) : heading_->minimum());
    seconds_->setSpecialValueText("Not set");
    seconds_->setValue(step.seconds.value_or(0));
    relation_->addItem("Up to it", QString());
    for (const std::string_view relation : kRelations)
      relation_->addItem(as_title(relation), to_qt(std::string(relation)));
    relation_->setCurrentIndex(std::max(0, relation_->findData(to_qt(step.relation))));
    at_point_->setChecked(step.to.has_value());
    form().addRow("Do", verb_);
    form().addRow("Prompt", prompt_);
    form().addRow("Prop or actor", prop_);
    form().addRow("Where", relation_);
    form().addRow("The other", other_);
    form().addRow("With", limb_);
    form().addRow("", at_point_);
    form().addRow("To x, y, z", row_of({to_[0], to_[1], to_[2]}));
    form().addRow("Facing", heading_);
    form().addRow("For", seconds_);
    form().addRow("Looking at", look_at_);
    form().addRow("Label", label_);
    delivery_.emplace(add_column(), step);
    seconds_->setObjectName("step seconds");
    seconds_->setToolTip("The stay of a sit or a lie, the hold of a look, and the length of any other step");
    list_props(look_at_, Need::May, Verb::Look, step.look_at);
    label_->setObjectName("step label");
    label_->setToolTip("What the timeline calls it. It is dropped when a change makes it untrue.");
    label_->setText(to_qt(step.label));
    connect(verb_, &QComboBox::currentIndexChanged, this, [this] { adapt(); });
    connect(prompt_, &QLineEdit::textChanged, this, [this] { check(); });
    for (QComboBox* box : {prop_, other_, relation_, limb_})
      connect(box, &QComboBox::currentIndexChanged, this, [this] { check(); });
    connect(at_point_, &QCheckBox::toggled, this, [this] { check(); });
    adapt();
    prompt_->setFocus();
    opened_ = shown();
  }

  [[nodiscard]] Step step() const {
    FlatStep step = shown();
    if (step.verb == original_.verb) {  // The fields round what they show.
      if (step.to == opened_.to && step.prop == original_.prop && original_.to) step.to = original_.to;
      if (step.heading == opened_.heading) step.heading = original_.heading;
      if (step.with == opened_.with) step.with = original_.with;
    }
    if (step.seconds == opened_.seconds) step.seconds = original_.seconds;
    delivery_->apply(step);
    const bool relabelled = label_->text() != to_qt(original_.label);
    step.label =
        relabelled ? label_->text().simplified().toStdString() : label_after(to_step(original_), to_step(step), room_);
    return to_step(std::move(step));
  }

 private:
  using Need = StepForm::Need;

  [[nodiscard]] FlatStep shown() const {
    // What the form does not show is kept, unless it belongs to another verb.
    FlatStep step = original_;
    if (verb() != original_.verb) {
      step.path.clear();
      step.to.reset();
    }
    step.look_at = chosen(look_at_);
    step.verb = verb();
    step.prompt = prompt_->text().simplified().toStdString();
    step.prop = chosen(prop_);
    step.other = chosen(other_);
    step.relation = chosen(relation_);
    step.with = limb_->isEnabled() ? std::optional(static_cast<Joint>(limb_->currentData().toInt())) : std::nullopt;
    if (to_[0]->isEnabled()) {
      step.to = Vec3(to_[0]->value(), to_[1]->isEnabled() ? to_[1]->value() : 0, to_[2]->value());
    } else if (step.verb != Verb::Strike || step.prop != original_.prop) {
      step.to.reset();
    }
    const bool faces = heading_->isEnabled() && heading_->value() > heading_->minimum();
    step.heading = faces ? std::optional(radians(heading_->value())) : std::nullopt;
    step.seconds = seconds_->value() > 0 ? std::optional<float>(seconds_->value()) : std::nullopt;
    return step;
  }

  [[nodiscard]] Verb verb() const { return Verb{verb_->currentIndex()}; }

  static std::string chosen(const QComboBox* box) {
    return box->isEnabled() ? box->currentData().toString().toStdString() : "";
  }

  void list_props(QComboBox* box, Need need, Verb suiting, const std::string& current) {
    const QSignalBlocker quiet(box);
    box->clear();
    if (need == Need::May) box->addItem("None", QString());
    for (const Prop& prop : room_) {
      if (need != Need::No && suits(suiting, prop)) box->addItem(to_qt(prop.name), to_qt(prop.name));
    }
    box->setCurrentIndex(std::max(0, box->findData(to_qt(current))));
  }

  void adapt() {
    const StepForm fields = form_of(verb());
    list_props(prop_, fields.prop, verb(), original_.prop);
    list_props(other_, fields.other, verb() == Verb::Give ? Verb::Follow : Verb::Go, original_.other);
    prop_->setEnabled(fields.prop != Need::No);
    limb_->setEnabled(fields.with);
    if (verb() == Verb::Kick && original_.verb != Verb::Kick) limb_->setCurrentIndex(limb_->findData(int{kRightFoot}));
    heading_->setEnabled(verb() == Verb::Go);
    prompt_->setPlaceholderText(verb() == Verb::Act ? "What to act" : "The style, if any");
    check();
  }

  /// Enables the fields that depend on the choice of props, and says what is missing.
  void check() {
    const StepForm fields = form_of(verb());
    const bool go = verb() == Verb::Go;
    relation_->setEnabled(go && !chosen(prop_).empty());
    other_->setEnabled(go ? chosen(relation_) == "between" : fields.other != Need::No);
    const bool implied = (fields.prop == Need::May && !chosen(prop_).empty()) || (go && !original_.path.empty());
    const bool placed =
        fields.to == Need::Must ? !implied : fields.to == Need::May && verb() != Verb::Strike && chosen(other_).empty();
    at_point_->setEnabled(placed && fields.to == Need::May);
    const bool aimed = placed && (fields.to == Need::Must || at_point_->isChecked());
    for (int axis = 0; axis < 3; ++axis) to_[axis]->setEnabled(aimed && !(go && axis == 1));

    const int limb = limb_->currentData().toInt();
    const bool hand = limb == kLeftWrist || limb == kRightWrist;
    if (prop_->isEnabled() && prop_->count() == 0) return set_problem("The room has no prop or actor for this.");
    if (fields.other == Need::Must && other_->count() == 0) return set_problem("There is nobody to give it to.");
    if (verb() == Verb::Punch && !hand) return set_problem("Punching takes a hand.");
    if (go && other_->isEnabled() && chosen(other_).empty()) return set_problem("Choose the other prop to go between.");
    if (verb() == Verb::Point && !hand) return set_problem("Pointing takes a hand.");
    if (verb() == Verb::Kick && hand) return set_problem("Kicking takes a foot.");
    set_problem(verb() == Verb::Act && prompt_->text().trimmed().isEmpty() ? "An act needs a prompt." : "");
  }

  FlatStep original_;
  FlatStep opened_;  ///< What the form showed at first.
  std::vector<Prop> room_;
  QComboBox* verb_ = new QComboBox;
  QLineEdit* prompt_ = new QLineEdit;
  QComboBox* prop_ = new QComboBox;
  QComboBox* other_ = new QComboBox;
  QComboBox* relation_ = new QComboBox;
  QCheckBox* at_point_ = new QCheckBox("To a point");
  QComboBox* limb_ = new QComboBox;
  std::array<QDoubleSpinBox*, 3> to_{};
  QDoubleSpinBox* heading_ = number_field(-181, 180, 0, "°");
  QDoubleSpinBox* seconds_ = number_field(0, kLongestSeconds, 2, "s");
  QComboBox* look_at_ = new QComboBox;
  QLineEdit* label_ = words_field({});
  std::optional<DeliveryForm> delivery_;
};

}  // namespace

std::optional<Step> edit_step(QWidget* parent, const Step& step, const std::vector<Prop>& room) {
  StepDialog dialog(parent, to_flat(step), room);
  return dialog.exec() == QDialog::Accepted ? std::optional(dialog.step()) : std::nullopt;
}

}  // namespace understudy
