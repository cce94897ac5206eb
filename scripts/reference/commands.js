import { readdirSync } from 'node:fs';
import { projectRoot } from '../files.js';
import { code, section, table } from './markdown.js';

const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (text.endsWith('.') ? '' : '.');

function leavesOf(command, path) {
  const name = `${path} ${command.name()}`;
  return command.commands.length > 0 ? command.commands.flatMap((sub) => leavesOf(sub, name)) : [{ name, command }];
}

export async function commands() {
  const names = readdirSync(`${projectRoot}src/cli/commands`).map((file) => file.replace(/\.ts$/, '.js'));
  const modules = await Promise.all(names.sort().map((file) => import(`../../dist/cli/commands/${file}`)));
  const fileOptions = new Map();
  const sections = modules
    .flatMap(({ command }) => leavesOf(command, 'windlass'))
    .map(({ name, command }) => {
      const help = command.createHelp();
      const rowOf = (option) => [code(option.flags), help.optionDescription(option)];
      // Only the options for reading a file stand under a heading, and several commands share them.
      const [shared, own] = [true, false].map((is) =>
        command.options.filter((option) => !!option.helpGroupHeading === is),
      );
      for (const option of shared) fileOptions.set(option.flags, rowOf(option));
      return section(
        3,
        code([name, ...command.registeredArguments.map((argument) => argument.name().toUpperCase())].join(' ')),
        sentence(command.description()) + (shared.length > 0 ? ' It takes the [file options](#file-options).' : ''),
        own.length > 0 ? table(['Flag', 'Meaning'], own.map(rowOf)) : [],
      );
    });
  return [...sections, section(3, 'File options', table(['Flag', 'Meaning'], [...fileOptions.values()]))];
}
