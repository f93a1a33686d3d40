//! Plans a `select`: what names its case at run time, and the service of each case.

use di_index::{Param, SettingVariant, Ty};
use di_source::{CollectVec, Diagnostic, PushAll};

use super::defaults::is_alike;
use super::parts::{Case, Expr, Holding, InputId, Reading, Recipe};
use super::{Planned, Planner, literals};
use crate::compiler::code::code;
use crate::compiler::reflect::Setting;
use crate::model::codes;
use crate::model::definition::{Kind, Select};
use crate::model::text::Template;

impl Planner<'_> {
    pub(super) fn select(&mut self, select: &Select) -> Planned<Recipe> {
        let input = self.selector(select);
        let input = self.keep(input);

        let (param, is_optional) = (self.own_type(Ty::ARC), self.nodes[self.current].holding == Holding::Optional);
        let ty = if is_optional { Ty::foreign(Ty::OPTION, vec![param.ty.clone()]) } else { param.ty.clone() };
        let mut all = select.cases.iter().map(|(name, case)| (Some(name.text.as_str()), case)).collect_vec();
        all.push_all(select.otherwise.iter().map(|case| (None, case)));
        let cases = self.each(all, |planner, (name, case)| match &case.kind {
            Kind::Null => Ok(Case::new(name.unwrap_or_default(), None, Expr::Code(code!(None)))),
            Kind::Reference(id, _) => {
                let node = planner.node(id, false)?;
                planner.check_implements(node, case)?;
                Ok(Case::new(name.unwrap_or_default(), Some(node), planner.pass_node(node, case, &ty, &param, None)?))
            }
            _ => {
                let subject = name.map_or("`otherwise`".to_owned(), |name| format!("the case `{name}`"));
                Err(Diagnostic::error(codes::MISFIT, format!("{subject} is {}, not a service", case.describe()))
                    .at(&case.origin, "")
                    .help("refer to a service with '@id', or write `~` for none")
                    .into())
            }
        })?;
        Ok(Recipe::Select { selector: input?, cases, has_otherwise: select.otherwise.is_some() })
    }

    fn selector(&mut self, select: &Select) -> Planned<InputId> {
        let names: Vec<&str> = select.cases.iter().map(|(name, _)| name.text.as_str()).collect_vec();
        let (selector, must_match) = (&select.selector, select.otherwise.is_none());
        if let Some(name) = selector.literal().filter(|name| must_match && !names.contains(&name.as_str())) {
            let fault = Diagnostic::error(codes::MISFIT, format!("`{}` has no case `{name}`", self.current_id()))
                .at(&selector.origin, "this chooses the case");
            return Err(fault.suggest(&name, &names, format!("its cases are `{}`", names.join("`, `"))).into());
        }
        let text = Ty::foreign(Ty::STRING, Vec::new());
        let ty = if must_match { text } else { Ty::foreign(Ty::OPTION, vec![text]) };
        let Some(path) = selector.template().and_then(Template::as_setting) else {
            if must_match {
                self.check_defaults_among(selector, &names);
            }
            return self.input_without_defaults(selector, &ty, &Param::unnamed(ty.clone(), selector.origin.clone()));
        };
        let setting = self.reflector.core(&self.reflector.setting(path, &selector.origin)?);
        let reading = self.case_of(&setting, select)?;
        let input = self.input_of(self.read_setting(&setting, reading, selector)?, selector, &ty)?;
        Ok(self.add_input(input))
    }

    /// How a setting names a case. All that it can be needs one, or else `otherwise`.
    fn case_of(&mut self, setting: &Setting, select: &Select) -> Planned<Reading> {
        let own = self.reflector.settings_type(&setting.ty);
        let (reading, mut missing) = match own.as_ref().and_then(|own| own.variants.as_ref()) {
            Some(variants) => self.cases_of_variants(setting, variants, select)?,
            None if setting.ty.is("bool") => {
                self.check_cases(setting, select, &["true", "false"], &|case, known| case == known)?;
                let lacks = |name: &&str| select.cases.iter().all(|(case, _)| case.text != *name);
                (Reading::Display, ["true", "false"].into_iter().filter(lacks).map(str::to_owned).collect_vec())
            }
            None => {
                if setting.ty.foreign_path().is_some_and(literals::is_integer) {
                    let is_shown_so = |case: &str| case.parse::<i128>().is_ok_and(|number| number.to_string() == case);
                    self.check_cases(setting, select, &["1", "2", "…"], &|case, _| is_shown_so(case))?;
                }
                self.check_default_of(setting, select);
                (self.reading_as_text(setting, &select.selector)?, Vec::new())
            }
        };
        missing.push_all(setting.is_optional().then(|| "None".to_owned()));
        if missing.is_empty() || select.otherwise.is_some() {
            return Ok(reading);
        }
        let message = format!("`{}` has no case for `{}`", self.current_id(), missing.join("`, `"));
        let advice =
            if setting.is_optional() { "add `otherwise`" } else { "add each under `cases`, or add `otherwise`" };
        Err(Diagnostic::error(codes::SETTING, message)
            .at(&select.selector.origin, format!("`{}` may be that", setting.path))
            .also(&setting.origin, "declared here")
            .help(format!("{advice}; a case may be `~` if every user takes an `Option`"))
            .into())
    }

    /// The reading, and the variants that have no case.
    fn cases_of_variants(
        &mut self,
        setting: &Setting,
        variants: &[SettingVariant],
        select: &Select,
    ) -> Planned<(Reading, Vec<String>)> {
        let keys = variants.iter().map(|variant| variant.key.as_str()).collect_vec();
        self.check_cases(setting, select, &keys, &is_alike)?;
        let owner = self.as_path(&setting.ty, &select.selector.origin)?;
        let (mut arms, mut missing) = (Vec::new(), Vec::new());
        for SettingVariant { key, name, .. } in variants {
            let cases = || select.cases.iter().map(|(case, _)| &case.text);
            let is_its_own = |case: &&String| is_alike(case, key) && !keys.contains(&case.as_str());
            match cases().find(|case| *case == key).or_else(|| cases().find(is_its_own)) {
                Some(case) => arms.push((code!(#owner::#name), case.clone())),
                None => missing.push(key.clone()),
            }
        }
        Ok((Reading::Case(arms), missing))
    }

    /// Refuses the cases that the setting can never name. A bundle may have more than an application wants.
    fn check_cases(
        &mut self,
        setting: &Setting,
        select: &Select,
        known: &[&str],
        matches: &dyn Fn(&str, &str) -> bool,
    ) -> Planned<()> {
        let is_own = self.current_definition().is_some_and(|it| it.bundle.is_none());
        let idle = select.cases.iter().filter(|(case, _)| is_own && !known.iter().any(|it| matches(&case.text, it)));
        let checked: Planned<Vec<()>> = self.each(idle, |_, (case, _)| {
            let fault =
                Diagnostic::error(codes::SETTING, format!("the setting `{}` is never `{}`", setting.path, case.text))
                    .at(&case.origin, "this case can't be chosen")
                    .also(&setting.origin, "declared here");
            Err(fault.suggest(&case.text, known, format!("it is one of `{}`", known.join("`, `"))).into())
        });
        checked.map(drop)
    }

    fn check_default_of(&mut self, setting: &Setting, Select { selector, cases, otherwise }: &Select) {
        let names = cases.iter().map(|(case, _)| case.text.as_str()).collect_vec();
        let is_idle = |(text, _): &&(String, _)| otherwise.is_none() && !names.contains(&text.as_str());
        let Some((text, origin)) = setting.default.as_ref().filter(is_idle) else { return };
        let warning =
            Diagnostic::warning(codes::UNFIT_DEFAULT, format!("the default of `{}` matches no case", setting.path))
                .at(origin, "`build()` fails wherever the setting isn't set")
                .also(&selector.origin, format!("read for `{}` here", self.current_id()));
        self.diagnostics.add(warning.suggest(
            text,
            &names,
            format!("write one of `{}`, or add `otherwise`", names.join("`, `")),
        ));
    }
}
