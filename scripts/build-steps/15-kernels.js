import { isStale, writeAtomically } from '../files.js';

const SOURCE = 'src/forecast/ops/fused/assembly';
const OUTPUT = 'dist/forecast/ops/fused/kernels.wasm';
// The kernels work in TensorFlow.js's memory, so they bring no memory, runtime or static data of their own.
const FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noAssert', '--use', 'abort='];

export async function build() {
  if (!isStale(OUTPUT, [SOURCE])) return;
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const { error, stderr } = await asc.main([`${SOURCE}/index.ts`, '--outFile', OUTPUT, ...FLAGS], {
    // A call inside a SIMD loop spills every register.
    transforms: [{ afterCompile: () => binaryen.setAlwaysInlineMaxSize(150) }],
    writeFile: (name, content) => writeAtomically(name, content),
  });
  if (error) throw new Error(`The forecast kernels did not compile:\n${stderr}`);
}
