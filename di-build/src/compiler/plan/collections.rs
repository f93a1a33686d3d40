//! Converts a list, a map or a collection of services to a parameter's type.

use di_index::{Param, Ty};
use di_source::{CollectVec, KeySet};

use super::parts::{Expr, Sequence};
use super::{Planned, Planner, literals};
use crate::compiler::reflect::Handle;
use crate::model::definition::{Collection, Kind, Value};
use crate::model::text::{Template, Written};

const SETS_AND_QUEUES: &[&str] = &["VecDeque", "LinkedList", "HashSet", "BTreeSet", "BinaryHeap", "IndexSet"];
const MAPS: &[&str] = &["HashMap", "BTreeMap", "IndexMap"];

impl Planner<'_> {
    pub(super) fn collection(&mut self, value: &Value, ty: &Ty, param: &Param) -> Planned<Expr> {
        let written = ty.as_written();
        let is_known = |name: &String| MAPS.contains(&name.as_str()) || SETS_AND_QUEUES.contains(&name.as_str());
        let mut names = [&written, ty].into_iter().filter(|it| it.item().is_none()).map(|it| self.index.short_name(it));
        let short_name = names.find(is_known).unwrap_or_default();
        let is_locator = matches!(&value.kind, Kind::Collection(collection) if collection.is_locator);
        match (Handle::of(ty), ty.arguments()) {
            (Some((Handle::Locator, is_async, wanted)), _) => return self.locator(value, is_async, wanted, ty, param),
            _ if is_locator => {
                return Err(self
                    .misfit(value, ty, param)
                    .help("take a `Locator<…>`, or pass a `!tagged_iterator`")
                    .into());
            }
            (_, [key, item, ..]) if MAPS.contains(&short_name.as_str()) => {
                let entries = entries(value)
                    .ok_or_else(|| self.misfit(value, ty, param).help("write a map: `{ key: value }`"))?;
                let pairs = self.each(entries, |planner, (name, value)| {
                    let name = Value::new(Kind::Text(name.text), &name.origin).placed(&value.origin);
                    let pair = planner.each([(&name, key), (&value, item)], |planner, (value, ty)| {
                        planner.convert(value, ty, param)
                    })?;
                    Ok(Expr::Sequence(Sequence::Tuple, pair))
                });
                return Ok(Expr::Sequence(Sequence::Collect, pairs?));
            }
            _ => {}
        }

        let items = items(value);
        let count = items.as_ref().map_or(0, Vec::len);
        let (sequence, types) = match (ty, ty.arguments().first()) {
            (_, Some(item)) if ty.is(Ty::VEC) => (Sequence::Vec, vec![item; count]),
            (_, Some(item)) if SETS_AND_QUEUES.contains(&short_name.as_str()) => (Sequence::Collect, vec![item; count]),
            (Ty::Array { item, length }, _) if !matches!(&**length, Ty::Literal(length) if *length != count.to_string()) => {
                (Sequence::Array, vec![&**item; count])
            }
            (Ty::Tuple(types), _) if types.len() == count => (Sequence::Tuple, types.iter().collect_vec()),
            (Ty::Array { .. } | Ty::Tuple(_), _) => {
                return Err(self.misfit(value, ty, param).help("give exactly as many items as the type has").into());
            }
            _ if literals::is_checked(ty) => return self.scalar(value, ty, param),
            _ => return self.indirectly(value, ty, param),
        };
        let items = items.ok_or_else(|| self.misfit(value, ty, param).help("write a list: `[a, b]`"))?;
        Ok(Expr::Sequence(
            sequence,
            self.each(items.into_iter().zip(types), |planner, (item, ty)| planner.convert(item, ty, param))?,
        ))
    }

    fn locator(&mut self, value: &Value, is_async: bool, wanted: &Ty, ty: &Ty, param: &Param) -> Planned<Expr> {
        let entries = match &value.kind {
            Kind::List(items) => Collection::of_list(items.clone(), true).entries,
            _ => entries(value).unwrap_or_default(),
        };
        let handles = self.each(entries, |planner, (key, item)| {
            let item = if let Kind::Closure(inner) = &item.kind { inner } else { &item };
            match (key.text.literal(), &item.kind) {
                (Some(key), Kind::Reference(id, _)) => {
                    Ok((key.to_owned(), planner.handle(id, item, Handle::Locator, is_async, wanted, param)?))
                }
                (_, Kind::Invalid(fault)) => Err(fault.clone()),
                _ => Err(planner
                    .misfit(item, ty, param)
                    .help("a locator has fixed keys, and a service for each: `{ key: '@id' }`")
                    .into()),
            }
        });
        Ok(Expr::Locator { is_async, entries: handles? })
    }
}

fn items(value: &Value) -> Option<Vec<&Value>> {
    match &value.kind {
        Kind::List(items) => Some(items.iter().collect_vec()),
        Kind::Map(entries) if entries.is_empty() => Some(Vec::new()),
        Kind::Collection(collection) => {
            // A tagged service with two keys is still in a list once.
            let mut seen = KeySet::new();
            let is_new =
                |item: &&Value| !collection.is_keyed || item.as_reference().is_none_or(|id| seen.insert(id.to_owned()));
            Some(collection.entries.iter().map(|(_, item)| item).filter(is_new).collect_vec())
        }
        _ => None,
    }
}

fn entries(value: &Value) -> Option<Vec<(Written<Template>, Value)>> {
    match &value.kind {
        Kind::Map(entries) | Kind::Collection(Collection { entries, .. }) => Some(entries.clone()),
        Kind::List(items) if items.is_empty() => Some(Vec::new()),
        _ => None,
    }
}
