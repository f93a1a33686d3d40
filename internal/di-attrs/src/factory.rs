use proc_macro2::TokenStream;
use syn::spanned::Spanned;
use syn::{Attribute, Error, FnArg, Result, ReturnType, Safety, Signature, Type};

use crate::{FieldAttribute, ServiceAttribute};

/// What `#[factory(…)]` on a function and `#[di(…)]` on its parameters say.
#[derive(Clone, Default)]
pub struct FactoryAttribute {
    /// The options of the service.
    pub service: ServiceAttribute,
    /// One for each parameter.
    pub parameters: Vec<FieldAttribute>,
}

impl FactoryAttribute {
    /// `list` is what is in the parentheses, and `attributes` are the function's others. All faults are gathered.
    pub fn parse(list: TokenStream, attributes: &[Attribute], signature: &Signature) -> Result<Self> {
        let (mut factory, mut faults) = (Self::default(), Vec::new());
        match ServiceAttribute::parse_factory(list, attributes) {
            Ok(service) => factory.service = service,
            Err(fault) => faults.push(fault),
        }
        for input in &signature.inputs {
            match input {
                FnArg::Receiver(receiver) => {
                    let message = "a factory can't take `self`; take the service as a parameter, such as `this: &Self`";
                    faults.push(Error::new_spanned(receiver, message));
                }
                FnArg::Typed(typed) => match FieldAttribute::parse_parameter(&typed.attrs) {
                    Ok(parameter) => factory.parameters.push(parameter),
                    Err(fault) => faults.push(fault),
                },
            }
        }
        faults.extend(factory.check(signature).err());
        crate::options::combined(faults.into_iter()).map(|()| factory)
    }

    fn check(&self, signature: &Signature) -> Result<()> {
        if let Safety::Unsafe(word) = &signature.safety {
            return Err(Error::new(word.span(), "a factory can't be `unsafe`; put an `unsafe` block in its body"));
        }
        let ReturnType::Type(_, returned) = &signature.output else {
            return Err(Error::new(signature.ident.span(), "a factory returns its service; add `-> Type`"));
        };
        match (&**returned, self.service.split) {
            (Type::Tuple(tuple), _) if tuple.elems.is_empty() => {
                Err(Error::new_spanned(tuple, "a factory returns its service, and `()` is none"))
            }
            (Type::Reference(_) | Type::Array(_), Some(split)) => {
                Err(Error::new(split, "`split` needs a function that returns a tuple"))
            }
            _ => Ok(()),
        }
    }
}
