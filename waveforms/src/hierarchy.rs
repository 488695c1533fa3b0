//! Dotted names, and the tree of VCD scopes that they describe.

use vcd::{IdCode, ReferenceIndex, Scope, ScopeItem, ScopeType, Var, VarType};

/// Whether `name` is two or more identifiers joined by dots. VCD keeps every variable in a scope.
pub(crate) fn is_dotted_name(name: &str) -> bool {
    let is_identifier = |part: &str| {
        part.starts_with(|first: char| !first.is_ascii_digit())
            && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    name.contains('.') && name.split('.').all(is_identifier)
}

/// Adds the variable `name` below `items`, opening each scope the first time that it is named.
pub(crate) fn declare(items: &mut Vec<ScopeItem>, name: &str, width: u32, code: IdCode) {
    let Some((outer, rest)) = name.split_once('.') else {
        let bits = (width > 1).then(|| ReferenceIndex::Range(width as i32 - 1, 0));
        let variable = Var::new(VarType::Wire, width, code, name.to_owned(), bits);
        items.push(ScopeItem::Var(variable));
        return;
    };
    for item in items.iter_mut() {
        if let ScopeItem::Scope(scope) = item
            && scope.identifier == outer
        {
            return declare(&mut scope.items, rest, width, code);
        }
    }
    let mut scope = Scope::new(ScopeType::Module, outer.to_owned());
    declare(&mut scope.items, rest, width, code);
    items.push(ScopeItem::Scope(scope));
}
