import { Component, type ReactNode } from 'react';
import { Notice } from '../ui/states.js';

/** Stands in for a view that failed to draw, as when the server was upgraded under an open tab. */
export class Boundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  state = { failed: false };

  static getDerivedStateFromError = () => ({ failed: true });

  render() {
    if (!this.state.failed) return this.props.children;
    return (
      <Notice tone="bad">
        This view could not be shown. <button onClick={() => location.reload()}>Reload</button>
      </Notice>
    );
  }
}
