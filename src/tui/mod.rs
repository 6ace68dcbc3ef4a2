use crate::{catalog::*, method::*};
pub struct Look {
    pub ascii: bool,
    pub colour: bool,
}
pub struct Start {
    pub catalog: Catalog,
    pub original: Loaded,
    pub method: Method,
    pub xi: StepRatio,
    pub look: Look,
}
pub fn explore(_: Start, _: bool) -> crate::Result<u8> {
    Ok(0)
}
pub fn has_terminal() -> bool {
    false
}
pub fn restore_terminal() {}
