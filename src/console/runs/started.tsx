import { usePortfolio } from '../context/portfolio.js';

export function Started({ createdAt, createdBy }: { createdAt: string; createdBy: { name: string } }) {
  return (
    <>
      {usePortfolio().time(createdAt)}
      <small>{createdBy.name}</small>
    </>
  );
}
