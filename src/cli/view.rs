//! `view`
pub fn view(_: &super::args::View, _: &super::report::Reporter) -> super::failure::Outcome {
    Ok(())
}
