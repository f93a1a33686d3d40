//! Plans a value that is settled in `build()`: one with a variable in it, or one for a type that serde or `FromStr` makes.

use di_index::{Answer, Param, Ty, identifiers};
use di_source::CollectVec;

use super::parts::{Formula, Input, InputId, Maker, Purpose};
use super::{Planned, Planner};
use crate::compiler::reflect::Handle;
use crate::model::definition::{Kind, Value};

impl Planner<'_> {
    pub(super) fn input(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<InputId> {
        let input = self.input_without_defaults(value, ty, param)?;
        self.check_defaults(value, ty);
        Ok(input)
    }

    /// Leaves it to the caller to check the defaults of variables.
    pub(super) fn input_without_defaults(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<InputId> {
        let mut holds_services = matches!(value.kind, Kind::Collection(_));
        value.walk(&mut |part| {
            holds_services |= matches!(
                part.kind,
                Kind::Reference(..) | Kind::Closure(_) | Kind::Constant(_) | Kind::Expression { .. }
            )
        });
        let is_absent = matches!(value.kind, Kind::Null) && self.index.is_deserializable(ty) != Answer::Yes;
        let maker = match self.parser(value, ty)? {
            None if !holds_services && self.reflector.is_only_config(ty) => {
                Some(Maker::Config(self.of_di_config("__private::Injected", &value.origin)?))
            }
            parser => parser,
        };
        let is_unmakeable = maker.is_none() && self.index.is_deserializable(ty) == Answer::No;
        if holds_services || is_absent || Handle::of(ty).is_some() || is_unmakeable {
            return Err(self.not_data(value, ty, param).into());
        }
        let input =
            Input { maker: maker.unwrap_or(Maker::Serde), ..self.input_of(self.formula(value, 0)?, value, ty)? };
        Ok(self.add_input(input))
    }

    /// An input of the current node that serde makes. `formula` computes `value`.
    pub(super) fn input_of(&self, formula: Formula, value: &Value, ty: &Ty) -> Planned<Input> {
        let places =
            [Some(&value.origin), value.used_at.as_ref()].into_iter().flatten().filter(|it| it.file().is_some());
        let mut is_secret = false;
        value.walk(&mut |part| is_secret |= self.secrets.covers(part));
        Ok(Input {
            value: formula,
            ty: self.spell(ty, &value.origin)?,
            maker: Maker::Serde,
            purpose: if ty.is(Ty::OPTION) { Purpose::Optional } else { Purpose::Required },
            is_secret,
            type_name: self.index.show(ty),
            service: self.current_id().to_string(),
            written_at: places.cloned().collect_vec(),
        })
    }

    pub(super) fn add_input(&mut self, input: Input) -> InputId {
        let input = self.inputs.push(input);
        self.nodes[self.current].inputs.push(input);
        input
    }

    /// `None` unless text is to become this type, or the one in its `Option` or `Vec`, by `FromStr`.
    fn parser(&self, value: &Value, ty: &Ty) -> Planned<Option<Maker>> {
        let (function, item) = match (ty.inside(Ty::OPTION), ty.inside(Ty::VEC)) {
            (Some(item), _) => ("option", item),
            (_, Some(item)) => ("list", item),
            _ => ("one", ty),
        };
        let is_text = value.template().is_some() || value.scalar_text().is_some();
        if !is_text || item.as_object().is_some() || !self.index.is_only_parsed(item) {
            return Ok(None);
        }
        Ok(Some(Maker::Parser { function: identifiers::internal(function), item: self.spell(item, &value.origin)? }))
    }
}
