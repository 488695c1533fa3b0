//! Configuration, device models, the simulation engine and energy.
