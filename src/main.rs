//! The `adjsh` binary.

#[global_allocator]
static HEAP: adjsh::binary::Heap = adjsh::binary::Heap;

fn main() -> std::process::ExitCode {
    adjsh::binary::main()
}
